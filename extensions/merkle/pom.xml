<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.masstree</groupId>
    <artifactId>masstree-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>masstree-merkle</artifactId>
  <description>Merkle roots and proofs of a map.</description>

  <properties>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.masstree</groupId>
      <artifactId>masstree-persistence</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Blake3, with which NOMT's own tests hash. -->
    <dependency>
      <groupId>commons-codec</groupId>
      <artifactId>commons-codec</artifactId>
      <version>1.23.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Runs CommitBenchmark: see docs/merkle.md. -->
    <profile>
      <id>merkle-benchmark</id>
      <properties>
        <steps>prepare resident paged</steps>
        <keys>2400000</keys>
        <writes>25000</writes>
        <jvms>3</jvms>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>-Dkeys=${keys} -Dwrites=${writes} -Djvms=${jvms} -classpath %classpath io.masstree.merkle.CommitBenchmark "${project.build.directory}/benchmark" ${steps}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
