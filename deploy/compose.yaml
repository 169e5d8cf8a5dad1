# PIM Fabric on the official ONOS image. THIS FILE HAS NEVER BEEN RUN; docs/install.md says what has.
#
#   deploy/pimfabric build
#   ONOS_PASSWORD=secret NETWORK_JSON=/path/to/network.json docker compose -f deploy/compose.yaml up
services:
  onos:
    image: onosproject/onos:2.7.0
    environment:
      ONOS_APPS: drivers,openflow
      ONOS_PASSWORD: ${ONOS_PASSWORD:?choose a password for the user onos}
    # Replaces the image's well-known users before ONOS starts.
    entrypoint:
      - bash
      - -ec
      - |
        printf 'onos = %s,admin,manager,viewer,ssh\n' "$$ONOS_PASSWORD" >"$$(echo apache-karaf-*/etc)/users.properties"
        exec ./bin/onos-service server
    ports:
      - 6653:6653
      - 127.0.0.1:8181:8181
      - 127.0.0.1:8101:8101

  install:
    image: curlimages/curl:8.10.1
    depends_on: [onos]
    environment:
      ONOS_PASSWORD: ${ONOS_PASSWORD:?}
    volumes:
      - ./target/pimfabric-0.1.0.oar:/pimfabric.oar:ro
      - ${NETWORK_JSON:?give the path of your configuration}:/network.json:ro
    entrypoint:
      - sh
      - -ec
      - |
        onos() { path=$$1; shift; curl -sS --fail-with-body -u "onos:$$ONOS_PASSWORD" "http://onos:8181/onos/$$path" "$$@"; }
        until onos v1/applications/org.onosproject.openflow | grep -q ACTIVE; do sleep 5; done
        onos v1/applications/org.pimfabric | grep -q ACTIVE ||
          onos 'v1/applications?activate=true' -H 'Content-Type: application/octet-stream' --data-binary @/pimfabric.oar
        onos v1/network/configuration -H 'Content-Type: application/json' --data-binary @/network.json
