package io.masstree.spark;

import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** One write of a data frame, as the driver runs it. */
final class Save {

  private final Dataset<Row> rows;
  private final Options options;
  private final WriteColumns columns;
  private final Folder folder;

  Save(Dataset<Row> rows, Options options) {
    options.checkForWriting();
    this.rows = rows;
    this.options = options;
    this.columns = WriteColumns.of(rows.schema(), options);
    this.folder = Folder.of(rows.sparkSession(), options);
  }

  void run(SaveMode mode) throws IOException {
    List<String> names = folder.names();
    long generation = ShardManifest.newestGeneration(names).orElse(0);
    Optional<String> foreign = names.stream().filter(Save::isForeign).findFirst();
    if (mode == SaveMode.Ignore && (generation > 0 || foreign.isPresent())) {
      return;
    } else if (generation == 0 && foreign.isPresent()) {
      throw new IllegalArgumentException(
          "%s is not a folder of shards: it holds something else, such as '%s'"
              .formatted(folder, foreign.get()));
    } else if (generation > 0 && mode == SaveMode.ErrorIfExists) {
      throw new IllegalArgumentException(
          folder + " has shards already; choose the mode 'overwrite', 'append' or 'ignore'");
    }
    if (generation > 0 && mode == SaveMode.Append) {
      ShardManifest existing = folder.manifest(generation);
      columns.checkAppendTo(existing);
      write(generation + 1, /* appends= */ true, existing.textKeys(), existing.textValues());
    } else {
      write(generation + 1, /* appends= */ false, columns.textKeys(), columns.textValues());
    }
  }

  /** Hadoop's tools take names that start with a dot or an underscore for no data. */
  private static boolean isForeign(String name) {
    return !name.startsWith(".")
        && !name.startsWith("_")
        && !name.equals("lost+found")
        && Staging.generationOf(name).isEmpty();
  }

  private Dataset<Row> readExisting(DataType keyType) {
    return rows.sparkSession()
        .read()
        .format(MasstreeSource.class.getName())
        .schema(new StructType().add(Options.KEY, keyType).add(Options.VALUE, DataTypes.BinaryType))
        .options(options.forHadoop())
        .load(options.path());
  }

  private void write(long generation, boolean appends, boolean textKeys, boolean textValues)
      throws IOException {
    // Both types sort as bytes, but Spark copies binary values for each comparison.
    DataType keyType = textKeys ? DataTypes.StringType : DataTypes.BinaryType;
    Dataset<Row> sorted =
        SortedRows.of(
            appends ? readExisting(keyType) : null, columns.select(rows, keyType), options);
    try (Job job = new Job(folder, generation)) {
      ShardWriter writer =
          new ShardWriter(job.staging(), columns, options.onDuplicate(), options.compression());
      job.staging().open();
      // Spark returns the result of one attempt for each partition, in their order.
      List<Shard> shards =
          sorted.mapPartitions(writer, Encoders.BINARY()).collectAsList().stream()
              .map(ShardCodec::decode)
              .toList();
      job.commit(new ShardManifest(textKeys, textValues, shards));
    }
  }
}
