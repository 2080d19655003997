<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.masstree</groupId>
    <artifactId>masstree-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>masstree-cursor</artifactId>
  <description>One layer: the B+-tree over slices, its splits, merges and permanent cursor.</description>

  <dependencies>
    <dependency>
      <groupId>io.masstree</groupId>
      <artifactId>masstree-bordernode</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
