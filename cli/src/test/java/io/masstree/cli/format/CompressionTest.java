package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Sink;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
  private static final List<String> ENTRIES = List.of("a=", "b=", "c=");

  @ParameterizedTest
  @EnumSource
  void everyMemberIsReadWhateverTheFileIsCalled(Packer packer) {
    Reading reading = Reading.of("-", Reading.trickle(members(packer)));
    assertThat(reading.entries()).isEqualTo(ENTRIES);
    assertThat(reading.report().kind()).isEqualTo("lines, " + packer);
    assertThat(Reading.of("a", packer.pack("")).entries()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "xz", "zst"})
  void theNameBeforeTheSuffixCounts(String suffix) {
    assertThat(Reading.of("a.CSV." + suffix, Packer.XZ.pack("a,1\n")).entries())
        .containsExactly("a=1");
    assertThat(Reading.refusal("a." + suffix, "")).contains("cut short");
  }

  @ParameterizedTest
  @EnumSource
  void aCutWithinAnyMemberIsRefused(Packer packer) {
    byte[] file = members(packer);
    int first = packer.pack("a\n").length;
    for (int length = 10; length < file.length; length++) {
      if (length % first != 0) {
        assertThat(Reading.refusal("a", Arrays.copyOf(file, length))).contains(packer + " data is");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void noChangedByteChangesTheEntriesUnnoticed(Packer packer) {
    byte[] file = members(packer);
    int refused = 0;
    for (int at = 0; at < file.length; at++) {
      byte[] damaged = file.clone();
      damaged[at] ^= 0x11;
      try {
        assertThat(Reading.of("a", damaged).entries()).as("byte %d", at).isEqualTo(ENTRIES);
      } catch (InputException expected) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(file.length / 2);
  }

  @ParameterizedTest
  @EnumSource
  void anythingAfterTheLastMemberIsRefused(Packer packer) {
    for (String content : List.of("a\n", "[\"a\"]", "<urlset/>")) {
      for (byte[] tail : List.of(new byte[1], "more text\n".getBytes(UTF_8))) {
        assertThat(Reading.refusal("a", join(packer.pack(content), tail)))
            .contains(packer + " data is");
      }
    }
  }

  @Test
  void damageIsNamedAndNotTheTextThatItGarbled() {
    byte[] file = Packer.GZIP.pack(("é\n" + "a\n".repeat(500_000)).getBytes(ISO_8859_1));
    file[file.length - 6] ^= 1;
    assertThat(Reading.refusal("a", file)).contains("gzip data is damaged");
  }

  @Test
  @Timeout(60)
  void aRefusalEndsTheThreadThatUnpacks() throws InterruptedException {
    byte[] file = Packer.ZSTD.pack(("é\n" + "a\n".repeat(10 << 20)).getBytes(ISO_8859_1));
    assertThat(Reading.refusal("a", file)).contains("line 1");
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("masstree-unpack")) {
        thread.join();
      }
    }
  }

  @Test
  void aFailingDiskIsNotTakenForDamage() {
    byte[] noise = new byte[100_000];
    new Random(1).nextBytes(noise);
    InputStream failing =
        new FilterInputStream(new ByteArrayInputStream(Packer.GZIP.pack(noise))) {
          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            if (in.available() < noise.length / 2) {
              throw new IOException("Input/output error");
            }
            return in.read(bytes, offset, Math.min(length, 1000));
          }
        };
    assertThatThrownBy(() -> Reading.of("a", failing)).hasRootCauseMessage("Input/output error");
  }

  @Test
  void zstdMayStartWithAFrameToSkipAndIsNotedIfItHasNoChecksum() {
    byte[] skippable = HexFormat.of().parseHex("502a4d180100000000");
    assertThat(Reading.of("a", join(skippable, members(Packer.ZSTD))).entries()).isEqualTo(ENTRIES);
    assertThat(Reading.of("a", Zstd.compress("a\n".getBytes(UTF_8))).notes())
        .contains("no checksum");
  }

  @Test
  void layersAreUnpackedUpToTheLimit() {
    byte[] thrice = Packer.ZSTD.pack(Packer.XZ.pack(Packer.GZIP.pack("a\n")));
    assertThat(Reading.of("a", thrice).report().kind()).isEqualTo("lines, gzip, xz, zstd");
    assertThat(Reading.refusal("a", Packer.BZIP2.pack(thrice))).contains("limit of 3");
  }

  @Test
  void expansionPastTheLimitIsRefusedUnlessAnOptionAllowsIt() {
    byte[] member = Packer.ZSTD.pack(("a".repeat(1023) + "\n").repeat(1024));
    byte[] bomb = join(Collections.nCopies(70, member).toArray(byte[][]::new));
    Sink nowhere = (line, key, value) -> {};
    assertThatThrownBy(() -> Reading.read("a", new ByteArrayInputStream(bomb), nowhere))
        .hasMessageContainingAll("limit of 500 times", "--max-expansion");
    assertThat(
            Reading.read("a", new ByteArrayInputStream(bomb), nowhere, "--max-expansion=99999")
                .rows())
        .isEqualTo(70 * 1024);
  }

  @Test
  void anEndlessHeaderIsRefused() {
    byte[] named = HexFormat.of().parseHex("1f8b0808000000000003");
    assertThat(Reading.refusal("a", join(named, "n".repeat(17 << 20).getBytes(UTF_8))))
        .contains("hold nothing");
  }

  private static byte[] members(Packer packer) {
    return join(packer.pack("a\n"), packer.pack("b\n"), packer.pack("c\n"));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Stream.of(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
