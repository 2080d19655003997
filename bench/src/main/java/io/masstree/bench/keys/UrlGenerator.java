package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * URLs shaped like those in sitemaps: sites of unequal size, each with sections whose pages are
 * named in one style. The real list has a mean length of 82 bytes, of which a URL shares 55 with
 * its predecessor.
 */
final class UrlGenerator implements Supplier<byte[]> {
  private static final int URLS_PER_SITE = 1_500;
  private static final int MOST_SECTIONS = 40;

  private enum Style {
    HEADLINE,
    DATED_HEADLINE,
    TOPIC,
    NUMBER,
    DOCUMENT,
    RECORD
  }

  private record Section(String prefix, Style style) {}

  private final Random random;
  private final Vocabulary vocabulary;
  private final List<List<Section>> sites;

  UrlGenerator(Random random, int count) {
    this.random = random;
    this.vocabulary = new Vocabulary(random);
    this.sites = Stream.generate(this::site).limit(1L + count / URLS_PER_SITE).toList();
  }

  @Override
  public byte[] get() {
    List<Section> site = sites.get(vocabulary.skewed(sites.size()));
    Section section = site.get(vocabulary.skewed(site.size()));
    return (section.prefix() + page(section.style())).getBytes(UTF_8);
  }

  private List<Section> site() {
    String www = random.nextBoolean() ? "www." : "";
    String host = "https://" + www + vocabulary.phrase(1 + random.nextInt(2), ".") + ".example/";
    return Stream.generate(() -> section(host)).limit(1L + random.nextInt(MOST_SECTIONS)).toList();
  }

  private Section section(String host) {
    Style style = Style.values()[random.nextInt(Style.values().length)];
    return new Section(host + vocabulary.phrase(1 + random.nextInt(5), "/") + "/", style);
  }

  private String page(Style style) {
    return switch (style) {
      case HEADLINE -> headline();
      case DATED_HEADLINE ->
          (2024 - vocabulary.skewed(15)) + "/" + (1 + random.nextInt(12)) + "/" + headline();
      case TOPIC -> vocabulary.phrase(1 + random.nextInt(3), "/") + "/index.html";
      case NUMBER -> Integer.toString(random.nextInt(100_000));
      case DOCUMENT -> "document-" + random.nextInt(100_000) + ".pdf";
      case RECORD -> "?id=" + new UUID(random.nextLong(), random.nextLong());
    };
  }

  private String headline() {
    return vocabulary.phrase(2 + random.nextInt(9), "-");
  }
}
