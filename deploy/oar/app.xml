<?xml version="1.0" encoding="UTF-8"?>
<app name="org.pimfabric" origin="PIM Fabric" version="@VERSION@" title="PIM Fabric" category="Traffic Engineering"
     featuresRepo="mvn:org.pimfabric/pimfabric/@VERSION@/xml/features" features="pimfabric">
  <description>Makes an OpenFlow fabric one multicast router.</description>
  <artifact>mvn:org.pimfabric/@BUNDLE@/@VERSION@</artifact>
</app>
