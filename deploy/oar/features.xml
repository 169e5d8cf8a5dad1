<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="pimfabric-@VERSION@">
  <feature name="pimfabric" version="@VERSION@" description="PIM Fabric">
    <bundle>mvn:org.pimfabric/@BUNDLE@/@VERSION@</bundle>
  </feature>
</features>
