package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;

/** Which reports count (RFC 9776 9, RFC 9777 5.2.14 and 7.4). */
class AdmissionTest extends MembershipBench {
    @Test
    void aReportFromAnotherSubnetOrAnMldReportFromAGlobalAddressIsDropped() {
        hear(join(address(family == Family.IPV4 ? "10.0.9.1" : HOST)));
        assertThat(membership.groups()).isEmpty();
        assertThat(drops())
                .containsExactly(
                        family == Family.IPV4 ? "membership-source-off-link" : "membership-source-not-link-local");
    }

    @Test
    void onlyIgmpTakesAReportFromAHostWithoutAnAddress() {
        hear(join(family.unspecified()));
        assertThat(wants(source, group)).isEqualTo(family == Family.IPV4);
    }

    @Test
    void onlyIgmpTakesAReportWithoutRouterAlert() {
        IpPacket report = join(addresses.onLink(HOST));
        hear(IpPacket.builder(report.source(), report.destination(), report.protocol())
                .ttl(1)
                .build(report.payload()));
        assertThat(wants(source, group)).isEqualTo(family == Family.IPV4);
    }

    @Test
    void aReportThatMayHaveBeenRoutedOrIsOurOwnIsDropped() {
        hear(join(addresses.onLink(HOST)).withTtl(2));
        hear(join(left.address()));
        assertThat(membership.groups()).isEmpty();
        assertThat(drops()).containsExactly("membership-bad-ttl", "membership-own-address");
    }

    @Test
    void aLinkScopeGroupMakesNoStateAndSpoilsNothing() {
        hear(
                HOST,
                Report.of(
                        GroupRecord.of(RecordType.TO_EX, family.allPimRouters()),
                        GroupRecord.of(RecordType.TO_EX, group)));
        assertThat(membership.groups()).containsExactly(group);
        assertThat(drops()).isEmpty();
    }

    @Test
    void sourcesThatCannotSendAreLeftOut() {
        report(RecordType.ALLOW, group, ssmGroup, family.unspecified(), source, source);
        assertThat(membership.sourcesOf(group)).containsExactly(source);
        assertThat(drops()).containsExactly("membership-bad-record");
    }

    private IpPacket join(Address from) {
        return MembershipCodec.encode(Report.of(GroupRecord.of(RecordType.TO_EX, group)), from);
    }
}
