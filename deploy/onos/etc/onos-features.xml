<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="embedded-onos">
  <!-- ONOS's build tools make every app depend on this feature. Its bundles are running already. -->
  <feature name="onos-api" version="2.5.6"/>
</features>
