<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.masstree</groupId>
    <artifactId>masstree-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>masstree-persistence</artifactId>
  <description>A durable store of named maps: redo log, pages, checkpoints and bulk loader.</description>

  <properties>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.masstree</groupId>
      <artifactId>masstree</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Compares both public packages with a release, which .ci/compatibility builds. -->
    <profile>
      <id>compatibility</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <configuration>
              <oldVersions>
                <configurationFile>
                  <path>${release.directory}/masstree/target/masstree-${release.version}.jar</path>
                </configurationFile>
                <configurationFile>
                  <path>${release.directory}/persistence/target/masstree-persistence-${release.version}.jar</path>
                </configurationFile>
              </oldVersions>
              <newVersions>
                <configurationFile>
                  <path>${project.basedir}/../masstree/target/masstree-${project.version}.jar</path>
                </configurationFile>
                <configurationFile>
                  <path>${project.build.directory}/${project.build.finalName}.jar</path>
                </configurationFile>
              </newVersions>
              <parameter>
                <includes>
                  <include>io.masstree</include>
                  <include>io.masstree.persistence</include>
                </includes>
                <!-- Their sub-packages are internal. -->
                <includeExclusively>true</includeExclusively>
                <onlyModified>true</onlyModified>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
              </parameter>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>fuzz</id>
      <properties>
        <!-- An input is a list of edits, so the values that the store compares do not help. -->
        <fuzz.trace>cov</fuzz.trace>
      </properties>
    </profile>
  </profiles>
</project>
