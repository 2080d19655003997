package io.masstree.kafka.state;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.internals.ApiUtils;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.VersionedBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** Makes the suppliers of each kind of store. Kafka tells formats apart by marker interfaces. */
public final class Suppliers {
  /** A fetch for one sliding window's neighbours seeks in twice as many segments. */
  private static final int SEGMENTS_PER_SLIDING_WINDOW = 8;

  private Suppliers() {}

  public static KeyValueBytesStoreSupplier keyValue(String name, DslStoreFormat format) {
    return format == DslStoreFormat.HEADERS
        ? new KeyValuesWithHeaders(name)
        : new KeyValues(name, format);
  }

  public static VersionedBytesStoreSupplier versioned(String name, Duration historyRetention) {
    return new Versions(named(name), millis(historyRetention, "historyRetention"));
  }

  public static WindowBytesStoreSupplier window(DslWindowParams params) {
    return params.dslStoreFormat() == DslStoreFormat.HEADERS
        ? new WindowsWithHeaders(params)
        : new Windows(params);
  }

  public static SessionBytesStoreSupplier session(DslSessionParams params) {
    return params.storeFormat() == DslStoreFormat.HEADERS
        ? new SessionsWithHeaders(params)
        : new Sessions(params);
  }

  private static String named(String name) {
    return Objects.requireNonNull(name, "name cannot be null");
  }

  private static long millis(Duration duration, String what) {
    long millis = ApiUtils.validateMillisecondDuration(duration, what + " is invalid. ");
    if (millis < 0) {
      throw new IllegalArgumentException(what + " cannot be negative");
    }
    return millis;
  }

  private static boolean emitsOnClose(EmitStrategy strategy) {
    return strategy.type() == EmitStrategy.StrategyType.ON_WINDOW_CLOSE;
  }

  private static class KeyValues implements KeyValueBytesStoreSupplier {
    private final String name;
    private final DslStoreFormat format;

    KeyValues(String name, DslStoreFormat format) {
      this.name = named(name);
      this.format = format;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String metricsScope() {
      return KeyValueBytes.METRICS_SCOPE;
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return switch (format) {
        case PLAIN -> new KeyValueBytes(name, format);
        case TIMESTAMPED -> new KeyValueBytes.Timestamped(name);
        case HEADERS -> new KeyValueBytes.WithHeaders(name);
      };
    }
  }

  private static final class KeyValuesWithHeaders extends KeyValues
      implements HeadersBytesStoreSupplier {
    KeyValuesWithHeaders(String name) {
      super(name, DslStoreFormat.HEADERS);
    }
  }

  private record Versions(String name, long historyRetentionMs)
      implements VersionedBytesStoreSupplier {
    @Override
    public String metricsScope() {
      return KeyValueBytes.METRICS_SCOPE;
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new VersionedBytes(name, historyRetentionMs);
    }
  }

  private static class Windows implements WindowBytesStoreSupplier {
    private final DslWindowParams params;
    private final long retention;
    private final long size;

    Windows(DslWindowParams params) {
      this.params = params;
      retention = millis(params.retentionPeriod(), "retentionPeriod");
      size = millis(params.windowSize(), "windowSize");
      if (size > retention) {
        throw new IllegalArgumentException(
            "The window store %s keeps windows for %s, which is less than their size of %s"
                .formatted(params.name(), params.retentionPeriod(), params.windowSize()));
      }
    }

    @Override
    public String name() {
      return params.name();
    }

    @Override
    public String metricsScope() {
      return WindowBytes.METRICS_SCOPE;
    }

    @Override
    public long windowSize() {
      return size;
    }

    @Override
    public long retentionPeriod() {
      return retention;
    }

    @Override
    public boolean retainDuplicates() {
      return params.retainDuplicates();
    }

    @Override
    public long segmentIntervalMs() {
      if (!emitsOnClose(params.emitStrategy())) {
        return Segments.usualSpan(retention);
      }
      // Finding the windows that have just closed reads their whole segment, so it is short.
      return Math.max(
          Segments.MIN_SPAN, params.isSlidingWindow() ? size / SEGMENTS_PER_SLIDING_WINDOW : 0);
    }

    @Override
    public WindowStore<Bytes, byte[]> get() {
      boolean isFinal = emitsOnClose(params.emitStrategy());
      return switch (Objects.requireNonNullElse(
          params.dslStoreFormat(), DslStoreFormat.TIMESTAMPED)) {
        case PLAIN -> new WindowBytes(this, DslStoreFormat.PLAIN, isFinal);
        case TIMESTAMPED -> new WindowBytes.Timestamped(this, isFinal);
        case HEADERS -> new WindowBytes.WithHeaders(this, isFinal);
      };
    }
  }

  private static final class WindowsWithHeaders extends Windows
      implements HeadersBytesStoreSupplier {
    WindowsWithHeaders(DslWindowParams params) {
      super(params);
    }
  }

  private static class Sessions implements SessionBytesStoreSupplier {
    private final DslSessionParams params;
    private final long retention;

    Sessions(DslSessionParams params) {
      this.params = params;
      retention = millis(params.retentionPeriod(), "retentionPeriod");
    }

    @Override
    public String name() {
      return params.name();
    }

    @Override
    public String metricsScope() {
      return SessionBytes.METRICS_SCOPE;
    }

    @Override
    public long retentionPeriod() {
      return retention;
    }

    @Override
    public long segmentIntervalMs() {
      return Segments.usualSpan(retention);
    }

    @Override
    public SessionStore<Bytes, byte[]> get() {
      boolean indexed = emitsOnClose(params.emitStrategy());
      return params.storeFormat() == DslStoreFormat.HEADERS
          ? new SessionBytes.WithHeaders(this, indexed)
          : new SessionBytes(this, DslStoreFormat.PLAIN, indexed);
    }
  }

  private static final class SessionsWithHeaders extends Sessions
      implements HeadersBytesStoreSupplier {
    SessionsWithHeaders(DslSessionParams params) {
      super(params);
    }
  }
}
