package io.masstree.persistence.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.MapSettings;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The creation of a map, or the naming of its codecs. Empty names stand for none. */
public final class Definition {
  private final MapSlot slot;
  private final String keyCodec;
  private final String valueCodec;
  private final @Nullable Consumer<MapSlot> register;

  /** Defines a map, which {@code register} adds to the store. That is null if it is there. */
  public Definition(
      MapSlot slot, String keyCodec, String valueCodec, @Nullable Consumer<MapSlot> register) {
    this.slot = slot;
    this.keyCodec = keyCodec;
    this.valueCodec = valueCodec;
    this.register = register;
  }

  boolean creates(String name) {
    return register != null && slot.name().equals(name);
  }

  public void log(Records records) {
    records.add(
        Operation.DEFINE, slot.name(), keyCodec.getBytes(UTF_8), valueCodec.getBytes(UTF_8));
  }

  /** Takes effect. It is repeatable, and needs the commit lock. */
  public void apply() {
    slot.configure(new MapSettings(slot.settings().readOnly(), keyCodec, valueCodec));
    if (register != null) {
      register.accept(slot);
    }
  }
}
