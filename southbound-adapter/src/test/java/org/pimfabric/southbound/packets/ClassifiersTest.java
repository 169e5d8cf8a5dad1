package org.pimfabric.southbound.packets;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onosproject.net.DeviceId;
import org.pimfabric.southbound.FakeOnos;

class ClassifiersTest {
    private static final DeviceId DEVICE = DeviceId.deviceId(FakeOnos.SWITCH);

    private final FakeOnos onos = new FakeOnos();

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"[]", "[{\"ethernet-type\":\"LLDP\",\"target-queue\":0}]"})
    void whatTheOperatorHadComesBack(String own) throws IOException {
        JsonNode before = own == null ? null : new ObjectMapper().readTree(own);
        onos.classifiers = before;

        Classifiers.clear(onos.services(), DEVICE);
        Classifiers.clear(onos.services(), DEVICE);
        assertThat(onos.classifiers).isEmpty();

        Classifiers.restore(onos.services(), DEVICE);
        assertThat(onos.classifiers).isEqualTo(before);
        assertThat(onos.saved).isEmpty();
    }

    @Test
    void theEmptyListOfTheFirstReleaseIsRemoved() throws IOException {
        onos.classifiers = new ObjectMapper().createArrayNode();

        Classifiers.adoptThoseOfFirstRelease(onos.services());
        Classifiers.restore(onos.services(), DEVICE);

        assertThat(onos.classifiers).isNull();
    }
}
