package io.masstree.spark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A folder of shards, or one store, as a table. Each query finds what is there at the time. */
final class StoreTable implements SupportsRead {
  private final StructType schema;
  private final Map<String, String> properties;

  StoreTable(StructType schema, Map<String, String> properties) {
    this.schema = schema;
    this.properties = new HashMap<>(properties);
  }

  @Override
  public String name() {
    return "masstree " + new Options(properties).path();
  }

  @Override
  public Column[] columns() {
    return Arrays.stream(schema.fields())
        .map(field -> Column.create(field.name(), field.dataType(), field.nullable()))
        .toArray(Column[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap ofQuery) {
    Map<String, String> all = new LinkedHashMap<>(properties);
    all.putAll(ofQuery.asCaseSensitiveMap());
    return new PushDown(schema, new Options(all));
  }
}
