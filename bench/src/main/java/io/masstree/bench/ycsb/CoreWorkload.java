package io.masstree.bench.ycsb;

import java.util.ArrayList;
import java.util.List;

/** YCSB's core workloads, in the order that it advises: those that insert come last. */
public enum CoreWorkload {
  A("zipfian", "readproportion=0.5", "updateproportion=0.5"),
  B("zipfian", "readproportion=0.95", "updateproportion=0.05"),
  C("zipfian", "readproportion=1", "updateproportion=0"),
  F("zipfian", "readproportion=0.5", "updateproportion=0", "readmodifywriteproportion=0.5"),
  D("latest", "readproportion=0.95", "updateproportion=0", "insertproportion=0.05"),
  E(
      "zipfian",
      "readproportion=0",
      "updateproportion=0",
      "scanproportion=0.95",
      "insertproportion=0.05",
      "maxscanlength=100");

  private final String distribution;
  private final String mix;

  CoreWorkload(String distribution, String... mix) {
    this.distribution = distribution;
    this.mix = String.join(" ", mix);
  }

  /** Returns the client's properties, as {@code name=value}. */
  public List<String> properties() {
    List<String> properties = new ArrayList<>(List.of(mix.split(" ")));
    properties.add("requestdistribution=" + distribution);
    properties.add("workload=site.ycsb.workloads.CoreWorkload");
    properties.add("dataintegrity=true");
    return properties;
  }
}
