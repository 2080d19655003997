<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.masstree</groupId>
    <artifactId>masstree-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>masstree-bordernode</artifactId>
  <description>The leaf: sorted slices, packed suffixes, values and links to the next layer.</description>
</project>
