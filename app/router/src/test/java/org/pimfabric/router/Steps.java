package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.List;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.pimfabric.packet.Family;
import org.pimfabric.router.rig.Scenario;

/**
 * Measures work without a clock. It runs the tests of a {@link Scenario} on a second copy of the router's and the codecs'
 * classes, in which every call and every branch counts as a step. The count is the same on any machine.
 */
public final class Steps implements InvocationInterceptor {
    private static final ClassLoader COUNTING = new CountingLoader();
    private static long taken;

    /** Called by the rewritten classes. */
    public static void take() {
        taken++;
    }

    /** Returns how many steps an action takes. */
    static long of(Runnable action) {
        assertThat(Steps.class.getClassLoader().getName())
                .as("the test class extends with Steps")
                .isEqualTo("counting");
        long before = taken;
        action.run();
        return taken - before;
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext unused)
            throws Throwable {
        invocation.skip();
        Class<?> scenario = COUNTING.loadClass(Scenario.class.getName());
        Class<?> type = COUNTING.loadClass(test.getTargetClass().getName());
        var constructor = type.getDeclaredConstructor();
        Field original = Scenario.class.getDeclaredField("family");
        Field family = scenario.getDeclaredField("family");
        Method setUp = scenario.getDeclaredMethod("buildNetwork");
        Method body = type.getDeclaredMethod(
                test.getExecutable().getName(), test.getExecutable().getParameterTypes());
        List.of(constructor, original, family, setUp, body).forEach(member -> member.setAccessible(true));

        Object instance = constructor.newInstance();
        int ordinal = ((Family) original.get(test.getTarget().orElseThrow())).ordinal();
        family.set(instance, family.getType().getEnumConstants()[ordinal]);
        try {
            setUp.invoke(instance);
            body.invoke(instance, test.getArguments().toArray());
        } catch (InvocationTargetException failure) {
            throw failure.getTargetException();
        }
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext context)
            throws Throwable {
        interceptTestMethod(invocation, test, context);
    }

    private static final class CountingLoader extends ClassLoader {
        CountingLoader() {
            super("counting", Steps.class.getClassLoader());
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            URL file = name.startsWith("org.pimfabric.") ? getResource(name.replace('.', '/') + ".class") : null;
            if (file == null) {
                return super.loadClass(name, resolve);
            }
            try (InputStream in = file.openStream()) {
                byte[] code =
                        file.getPath().contains("/test-classes/") ? in.readAllBytes() : counting(in.readAllBytes());
                return defineClass(name, code, 0, code.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }

        private static byte[] counting(byte[] code) {
            ClassWriter writer = new ClassWriter(0);
            new ClassReader(code)
                    .accept(
                            new ClassVisitor(Opcodes.ASM9, writer) {
                                @Override
                                public MethodVisitor visitMethod(
                                        int access,
                                        String name,
                                        String descriptor,
                                        String signature,
                                        String[] exceptions) {
                                    return new CountingMethod(
                                            super.visitMethod(access, name, descriptor, signature, exceptions));
                                }
                            },
                            0);
            return writer.toByteArray();
        }
    }

    private static final class CountingMethod extends MethodVisitor {
        CountingMethod(MethodVisitor writer) {
            super(Opcodes.ASM9, writer);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            step();
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            step();
            super.visitJumpInsn(opcode, label);
        }

        private void step() {
            visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(Steps.class), "take", "()V", false);
        }
    }
}
