package org.pimfabric.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.constructors;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.core.Route;

/** No part of the router can make state, or decide on policy or limits, without the gate. */
class GateRulesTest {
    private static final JavaClasses ROUTER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.pimfabric.router");

    /** Returns the protocols' uses of a class's members. Settings and views only hold values, and are left out. */
    private static Stream<JavaAccess<?>> usesOf(String owner, String members) {
        return ROUTER.stream()
                .filter(type -> !type.getPackageName().matches(".*\\.(config|view)"))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> use.getTargetOwner().getSimpleName().matches(owner)
                        && use.getName().matches(members));
    }

    private static Set<String> classesThatUse(String owner, String members) {
        return usesOf(owner, members)
                .map(use -> use.getOriginOwner().getSimpleName())
                .collect(Collectors.toSet());
    }

    private static Set<String> methodsThatUse(String owner, String members) {
        return usesOf(owner, members)
                .map(use -> use.getOriginOwner().getSimpleName() + "."
                        + use.getOrigin().getName())
                .collect(Collectors.toSet());
    }

    @Test
    void onlyThePolicyReadsTheFilters() {
        assertThat(classesThatUse(
                        "(Interface|Router|Rp)Config", "(?!allowedNeighbors)allowed.*|.*[bB]oundaries|bsrBorder"))
                .containsOnly("Policy");
        // The Hello protocol admits neighbours, and has to know whether to speak.
        assertThat(classesThatUse("InterfaceConfig", "allowedNeighbors|passive"))
                .containsOnly("Policy", "Interface", "HelloProtocol", "Speaker");
    }

    @Test
    void onlyTheGateKeepsTheLimits() {
        assertThat(classesThatUse("Limits", ".*")).containsOnly("Quotas");
        assertThat(classesThatUse("Quotas", "admits.*|charge.*|room.*|refuse"))
                .containsOnly("Gate", "Quotas", "HelloProtocol");
    }

    @Test
    void aRouteNeedsAPermitThatNobodyCanKeep() {
        constructors()
                .that()
                .areDeclaredInClassesThat()
                .areAssignableTo(Route.class)
                .should()
                .haveRawParameterTypes(DescribedPredicate.<List<JavaClass>>describe(
                        "a permit first",
                        types -> !types.isEmpty() && types.get(0).isEquivalentTo(Gate.Permit.class)))
                .check(ROUTER);
        noFields()
                .that()
                .areNotDeclaredIn(Gate.class)
                .should()
                .haveRawType(Gate.Permit.class)
                .check(ROUTER);
    }

    @Test
    void onlyStaticJoinsInheritedStreamsAndWildcardBordersAreExemptFromTheLimits() {
        assertThat(methodsThatUse("Gate", "newOperatorRoute"))
                .containsOnly("SparseMode.operatorRoute", "SparseMode.rpsChanged", "DenseMode.resume");
        assertThat(methodsThatUse("SparseMode", "operatorRoute"))
                .containsOnly("MemberRoutes.admit", "SparseMode.resume");
    }

    @Test
    void aStateMachineAddsAnInterfaceOnlyIfTheGateAdmitsIt() {
        String tables = Stream.concat(
                        Stream.of(ROUTER.get(PerInterface.class)),
                        ROUTER.get(PerInterface.class).getAllSubclasses().stream())
                .map(JavaClass::getSimpleName)
                .collect(Collectors.joining("|"));
        // The last two are charged afterwards, for the rule or the record that they lead to.
        assertThat(methodsThatUse(tables, "add"))
                .containsOnly("PerInterface.addIfAdmitted", "Traffic.arrivalOn", "Membership.open");
    }

    @Test
    void allOtherLearnedStateIsMadeByAClassThatAsksTheGate() {
        assertThat(classesThatUse("Neighbor", "<init>")).containsOnly("HelloProtocol");
        assertThat(classesThatUse("Arrival|SourceFilter|Zone|Fragment|Piece", "<init>"))
                .isNotEmpty()
                .isSubsetOf(classesThatUse("Gate", "admits"));
        assertThat(classesThatUse("Gate", "admits")).contains("RpSet");
    }
}
