<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.masstree</groupId>
    <artifactId>masstree-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>masstree-collections</artifactId>
  <description>Several values per key, columns and expiry.</description>

  <properties>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <!-- A test counts node visits. -->
    <test.jvm>-Xmx1g -Dio.masstree.visits=true</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.masstree</groupId>
      <artifactId>masstree-persistence</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
