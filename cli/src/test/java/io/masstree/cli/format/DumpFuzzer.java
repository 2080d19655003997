package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.cli.format.dump.Dump;
import io.masstree.cli.format.dump.Entries;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fuzzer of the readers of JSON and of the dumps of LMDB and RocksDB. An input is a name,
 * options and a file, which must be read or refused. Its bytes also make entries, which every exact
 * format must give back.
 */
@Timeout(30)
class DumpFuzzer {
  private static final List<String> NAMES = List.of("a", "a.json", "a.jsonl", "a.mdb", "a.ldb");
  private static final List<String> OPTIONS =
      List.of(
          "",
          "--key=a --value=2",
          "--format=json",
          "--format=ldb-scan",
          "--database=d",
          "--backslashes=single",
          "--hex",
          "--header");
  private static final List<String> ON_BAD_ROW = List.of("", " --on-bad-row=skip");

  static Stream<byte[]> seeds() {
    return Stream.of(
            "\0\0\0VERSION=3\nformat=print\ndatabase=d\ntype=btree\nHEADER=END\n a\\\\\n \\00\nDATA=END\n",
            "\3\0\1format=bytevalue\ndupsort=0\nHEADER=END\n 61\n 62\nDATA=END\n",
            "\4\0\0" + "0x61 ==> 0x62\nKeys in range: 1\n",
            "\0\3\1" + "0x61 : 0x62\na : b\n",
            "\2\0\1{\"key\":\"\\u00e9\",\"value\":[1,{\"a\":null}]}\n{\"key_base64\":\"YQ==\"}\n[1,2]\n",
            "\1\0\0[[\"key\",\"value\"],\n[1.5,{\"a\":true}],\"b\"]",
            "\1\0\1[{\"key\":1,\"value\":[\"a\"]},\"b\",3]")
        .map(seed -> seed.getBytes(ISO_8859_1));
  }

  @MethodSource("seeds")
  @FuzzTest
  void dumps(byte[] input) throws IOException {
    probe(input);
  }

  /** Returns whether the file was read, and not refused. */
  static boolean probe(byte[] input) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(input);
    String name = Fuzzing.pick(in, NAMES);
    String options = Fuzzing.pick(in, OPTIONS) + Fuzzing.pick(in, ON_BAD_ROW);
    byte[] file = Fuzzing.take(in, in.remaining());
    roundTrip(ByteBuffer.wrap(file));
    return Fuzzing.read(name, file, Fuzzing.words(options)) != null;
  }

  private static void roundTrip(ByteBuffer in) throws IOException {
    List<Integer> lengths = List.of(0, 1, 2, 3, 5, 8, 40);
    Dump format = Fuzzing.pick(in, List.of(Dump.JSONL, Dump.MDB, Dump.LDB));
    Masstree<byte[]> map = Masstree.create();
    do {
      map.put(
          Fuzzing.take(in, Fuzzing.pick(in, lengths)), Fuzzing.take(in, Fuzzing.pick(in, lengths)));
    } while (in.hasRemaining());
    List<Fuzzing.Entry> expected = new ArrayList<>();
    for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
      expected.add(Fuzzing.Entry.of(cursor.key(), cursor.value()));
    }
    ByteArrayOutputStream dump = new ByteArrayOutputStream();
    format.write(Entries.of(map), dump);
    assertThat(Fuzzing.read("a", dump.toByteArray(), List.of())).isEqualTo(expected);
    if (format == Dump.JSONL) {
      String array = dump.toString(UTF_8).lines().collect(Collectors.joining(",", "[", "]"));
      assertThat(Fuzzing.read("a", array.getBytes(UTF_8), List.of())).isEqualTo(expected);
    }
  }
}
