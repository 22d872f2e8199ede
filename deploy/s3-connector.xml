<?xml version="1.0" encoding="UTF-8"?>
<!--
  Fetches S3A and the AWS SDK, which are too large to bundle, for WAVESIFT_CLASSPATH:

    mvn -f deploy/s3-connector.xml -DoutputDirectory=$HOME/s3a
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.wavesift</groupId>
  <artifactId>s3-connector</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <properties>
    <!-- It must be that of the hadoop-client-api jar in the Spark that runs the job. -->
    <hadoop.version>3.5.0</hadoop.version>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-aws</artifactId>
      <version>${hadoop.version}</version>
    </dependency>
  </dependencies>
  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>
</project>
