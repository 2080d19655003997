package io.masstree.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The data source {@code masstree}, which Spark finds by that name.
 *
 * <pre>{@code
 * pages.write().format("masstree").option("key", "url").option("value", "title").save(folder);
 * spark.read().format("masstree").load(folder).where("key LIKE 'https://example.org/%'").count();
 * }</pre>
 *
 * <p>It reads as a table. It writes as a relation, because Spark gives a table without a catalog
 * only two of the four save modes, and not the default one.
 */
public final class MasstreeSource
    implements DataSourceRegister, TableProvider, CreatableRelationProvider {
  /** For Spark's use. */
  public MasstreeSource() {}

  @Override
  public String shortName() {
    return "masstree";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap given) {
    Options options = new Options(given.asCaseSensitiveMap());
    Stores stores = Stores.find(Folder.of(SparkSession.active(), options), options);
    return ReadColumns.schema(options, stores.textKeys(), stores.textValues());
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new StoreTable(schema, options);
  }

  /** Leaves the types to the write, which looks only at the columns that it stores. */
  @Override
  public boolean supportsDataType(DataType type) {
    return true;
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> given,
      Dataset<Row> rows) {
    // Hadoop's settings need the letter case that they were given in.
    scala.collection.Map<String, String> original =
        given instanceof CaseInsensitiveMap<String> folded ? folded.originalMap() : given;
    try {
      new Save(rows, new Options(CollectionConverters.asJava(original))).run(mode);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return rows.schema();
      }
    };
  }
}
