<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.gridgauge</groupId>
    <artifactId>gridgauge</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gridgauge-simulator</artifactId>
  <description>Load models, sensors and their faults, replay, and the paper's experiments</description>

  <dependencies>
    <dependency>
      <groupId>io.gridgauge</groupId>
      <artifactId>gridgauge-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
