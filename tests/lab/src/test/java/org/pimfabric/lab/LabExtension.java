package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.platform.commons.support.AnnotationSupport;
import org.pimfabric.lab.os.Io;

/** Opens scenarios, reports on them when they fail, and has tshark check what the fabric sent before closing them. */
final class LabExtension
        implements ParameterResolver,
                TestExecutionExceptionHandler,
                LifecycleMethodExecutionExceptionHandler,
                AfterEachCallback,
                AfterAllCallback {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Lab.class;
    }

    @Override
    public Lab resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return store(context).getOrComputeIfAbsent(Lab.class, key -> open(context), Lab.class);
    }

    private static Lab open(ExtensionContext context) {
        Lab lab = new Lab(name(context));
        AnnotationSupport.findAnnotation(context.getRequiredTestClass(), Ofdpa.class)
                .ifPresent(switches -> lab.usesOfdpaOn(switches.value()));
        return lab;
    }

    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        Lab lab = store(context).get(Lab.class, Lab.class);
        if (lab != null) {
            String report = lab.report();
            Io.write(lab.file(name(context) + ".txt"), report);
            System.out.println("==== " + name(context) + " failed: " + failure.getMessage() + "\n" + report);
        }
        throw failure;
    }

    @Override
    public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        handleTestExecutionException(context, failure);
    }

    @Override
    public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        handleTestExecutionException(context, failure);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        afterAll(context);
    }

    /** A store removes only its own values, so a test leaves its class's scenario open. */
    @Override
    public void afterAll(ExtensionContext context) {
        try (Lab lab = store(context).remove(Lab.class, Lab.class)) {
            if (lab != null) {
                assertThat(lab.faultsInSentFrames())
                        .as("what tshark finds wrong in %s", lab.file("sent.pcap"))
                        .isEmpty();
            }
        }
    }

    private static ExtensionContext.Store store(ExtensionContext context) {
        return context.getStore(ExtensionContext.Namespace.create(LabExtension.class));
    }

    private static String name(ExtensionContext context) {
        return context.getRequiredTestClass().getSimpleName()
                + context.getTestMethod().map(Method::getName).map("."::concat).orElse("")
                + (context.getUniqueId().contains("invocation")
                        ? context.getDisplayName().replaceAll("\\W+", "-")
                        : "");
    }
}
