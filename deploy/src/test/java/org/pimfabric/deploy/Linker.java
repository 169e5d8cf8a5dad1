package org.pimfabric.deploy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Finds, without running it, what the JVM would fail to link if a class ran among the given jars. */
final class Linker {
    private final Map<String, byte[]> classFiles = new HashMap<>();
    private final Map<String, Optional<ClassNode>> parsed = new HashMap<>();

    Linker(Stream<Archive> jars) {
        jars.flatMap(Archive::classes).forEach(bytes -> classFiles.put(new ClassReader(bytes).getClassName(), bytes));
    }

    /** The classes, fields and methods that the class uses and no jar has, and the methods that it fails to implement. */
    Stream<String> faultsOf(byte[] classFile) {
        ClassNode type = parse(classFile, 0);
        Stream<String> members = Stream.concat(
                type.fields.stream().flatMap(field -> missing(Type.getType(field.desc))),
                type.methods.stream()
                        .flatMap(method -> Stream.concat(
                                missing(Type.getType(method.desc)),
                                Arrays.stream(method.instructions.toArray()).flatMap(this::missing))));
        return Stream.of(
                        parents(type).flatMap(parent -> missing(Type.getObjectType(parent))),
                        members,
                        unimplemented(type))
                .flatMap(Function.identity())
                .map(fault -> type.name + " needs " + fault);
    }

    private Stream<String> missing(AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            return missing(call.owner, call.name, call.desc);
        } else if (instruction instanceof FieldInsnNode access) {
            return missing(access.owner, access.name, access.desc);
        } else if (instruction instanceof TypeInsnNode use) {
            return missing(Type.getObjectType(use.desc));
        } else if (instruction instanceof LdcInsnNode load && load.cst instanceof Type constant) {
            return missing(constant);
        } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
            return Stream.concat(
                    missing(Type.getType(lambda.desc)),
                    Arrays.stream(lambda.bsmArgs)
                            .flatMap(argument -> argument instanceof Handle target
                                    ? missing(target.getOwner(), target.getName(), target.getDesc())
                                    : Stream.empty()));
        }
        return Stream.empty();
    }

    private Stream<String> missing(Type type) {
        return switch (type.getSort()) {
            case Type.ARRAY -> missing(type.getElementType());
            case Type.METHOD ->
                Stream.concat(Stream.of(type.getReturnType()), Stream.of(type.getArgumentTypes()))
                        .flatMap(this::missing);
            case Type.OBJECT ->
                find(type.getInternalName()).isPresent() ? Stream.empty() : Stream.of(type.getInternalName());
            default -> Stream.empty();
        };
    }

    /** The compiler has checked the JDK's members against Java 11 already. */
    private Stream<String> missing(String owner, String name, String descriptor) {
        boolean found = owner.startsWith("[")
                || owner.startsWith("java/")
                || lineage(owner).stream()
                        .anyMatch(type -> type.methods.stream()
                                        .anyMatch(method -> method.name.equals(name) && method.desc.equals(descriptor))
                                || type.fields.stream()
                                        .anyMatch(field -> field.name.equals(name) && field.desc.equals(descriptor)));
        return found ? Stream.empty() : Stream.of(owner + "." + name + " " + descriptor);
    }

    private Stream<String> unimplemented(ClassNode type) {
        if (Modifier.isAbstract(type.access)) {
            return Stream.empty();
        }
        Map<Boolean, Set<String>> byAbstract = lineage(type.name).stream()
                .flatMap(each -> each.methods.stream())
                .collect(Collectors.partitioningBy(
                        method -> Modifier.isAbstract(method.access),
                        Collectors.mapping(Linker::signature, Collectors.toSet())));
        return byAbstract.get(true).stream()
                .filter(method -> !byAbstract.get(false).contains(method))
                .map(method -> "to implement " + method);
    }

    private static String signature(MethodNode method) {
        return method.name + " " + method.desc;
    }

    private List<ClassNode> lineage(String name) {
        return find(name).stream()
                .flatMap(type ->
                        Stream.concat(Stream.of(type), parents(type).flatMap(parent -> lineage(parent).stream())))
                .toList();
    }

    private static Stream<String> parents(ClassNode type) {
        return Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream());
    }

    private Optional<ClassNode> find(String name) {
        return parsed.computeIfAbsent(
                name,
                unused -> Optional.ofNullable(classFiles.get(name))
                        .or(() -> inJdk(name))
                        .map(bytes -> parse(bytes, ClassReader.SKIP_CODE)));
    }

    private static Optional<byte[]> inJdk(String name) {
        try (InputStream in = ClassLoader.getPlatformClassLoader().getResourceAsStream(name + ".class")) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ClassNode parse(byte[] classFile, int options) {
        ClassNode type = new ClassNode();
        new ClassReader(classFile).accept(type, options);
        return type;
    }
}
