<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pimfabric</groupId>
    <artifactId>pimfabric-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>pimfabric-simulator</artifactId>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <!-- These tests run long enough for the optimising compiler to pay. -->
    <argLine>-XX:+UseParallelGC -Xmx512m</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.pimfabric</groupId>
      <artifactId>pimfabric-fabric</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
