package io.masstree.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.aggregate.AggregateFunc;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.Count;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.internal.connector.SupportsPushDownCatalystFilters;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Takes over what it can of a query: the filters on keys, the choice of columns, and counts. */
final class PushDown
    implements SupportsPushDownCatalystFilters,
        SupportsPushDownRequiredColumns,
        SupportsPushDownAggregates {
  private final Options options;
  private StructType schema;
  private KeySet keys = KeySet.ALL;
  private boolean counts;

  PushDown(StructType schema, Options options) {
    // A user's schema is refused whole, whichever of its columns a query selects.
    ReadColumns.of(schema, options);
    this.schema = schema;
    this.options = options;
  }

  @Override
  public Seq<Expression> pushFilters(Seq<Expression> filters) {
    KeyFilters translator = new KeyFilters(options.keyColumn());
    List<Expression> leftToSpark = new ArrayList<>();
    for (Expression filter : CollectionConverters.asJava(filters)) {
      translator
          .translate(filter)
          .ifPresentOrElse(passing -> keys = keys.and(passing), () -> leftToSpark.add(filter));
    }
    return CollectionConverters.asScala(leftToSpark).toList();
  }

  /** Spark only displays these, and the scan describes its keys itself. */
  @Override
  public Predicate[] pushedFilters() {
    return new Predicate[0];
  }

  @Override
  public void pruneColumns(StructType required) {
    if (!counts) {
      schema = required;
    }
  }

  /** Each task counts, and Spark adds the counts up. */
  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    AggregateFunc[] functions = aggregation.aggregateExpressions();
    counts =
        aggregation.groupByExpressions().length == 0
            && Arrays.stream(functions).allMatch(PushDown::countsRows);
    if (counts) {
      schema = new StructType();
      for (int i = 0; i < functions.length; i++) {
        schema = schema.add("count" + i, DataTypes.LongType, false);
      }
    }
    return counts;
  }

  /** No column has a null. */
  private static boolean countsRows(AggregateFunc function) {
    return function instanceof CountStar
        || (function instanceof Count count
            && !count.isDistinct()
            && count.column() instanceof NamedReference);
  }

  @Override
  public Scan build() {
    SparkSession spark = SparkSession.active();
    Stores stores = Stores.find(Folder.of(spark, options), options);
    return counts
        ? new CountScan(stores, keys, schema)
        : new EntryScan(stores, keys, schema, options, spark.sparkContext().defaultParallelism());
  }
}
