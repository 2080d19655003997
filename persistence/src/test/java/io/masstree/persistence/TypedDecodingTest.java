package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** When a typed view reads and decodes, and what becomes of entries that do not decode. */
class TypedDecodingTest {
  private static final String BAD = "bad";

  /** The methods of a map and of a cursor that hand out a value. */
  private static final Set<String> READS = Set.of("get", "put", "remove", "value");

  private interface Call extends Consumer<ConcurrentNavigableMap<String, String>> {}

  private final Store store = Stores.open(new SimulatedDisk(), Mode.PAGED);
  private final StoreMap raw = store.map("m");
  private Runnable whileDecoding = () -> {};
  private final ValueCodec<String> codec = ValueCodec.of("picky", Stores::bytes, this::decode);
  private final ConcurrentNavigableMap<String, String> typed =
      store.map("m", KeyCodec.utf8(), codec);

  private String decode(byte[] bytes) {
    whileDecoding.run();
    if (text(bytes).equals(BAD)) {
      throw new IllegalArgumentException("This value is no longer understood");
    }
    return text(bytes);
  }

  @AfterEach
  void close() {
    store.close();
  }

  private void fill(String a, String b, String c) {
    raw.removeRange(new byte[0], null);
    put(raw, "a", a);
    put(raw, "b", b);
    put(raw, "c", c);
  }

  private static List<ConcurrentNavigableMap<String, String>> viewsOf(
      ConcurrentNavigableMap<String, String> map) {
    return List.of(map, map.descendingMap(), map.tailMap("a"), map.descendingMap().headMap(""));
  }

  private void assertEachThrowsAndChangesNothing(List<Call> calls) {
    Map<String, String> before = entries(raw);
    for (var view : viewsOf(typed)) {
      for (Call call : calls) {
        assertThatIllegalArgumentException()
            .as("call %d", calls.indexOf(call))
            .isThrownBy(() -> call.accept(view));
        assertThat(entries(raw)).as("call %d", calls.indexOf(call)).isEqualTo(before);
      }
    }
  }

  @Test
  void aCallThatCannotDecodeAValueChangesNothing() {
    fill("1", BAD, "3");

    assertEachThrowsAndChangesNothing(
        List.of(
            map -> map.put("b", "new"),
            map -> map.putIfAbsent("b", "new"),
            map -> map.remove("b"),
            map -> map.replace("b", "new"),
            map -> map.compute("b", (key, value) -> null),
            map -> map.computeIfAbsent("b", key -> "new"),
            map -> map.computeIfPresent("b", (key, value) -> "new"),
            map -> map.merge("b", "new", String::concat),
            map -> map.tailMap("b").pollFirstEntry(),
            map -> map.headMap("b", true).pollLastEntry(),
            map -> map.replaceAll((key, value) -> "new"),
            map -> map.values().removeIf(value -> true),
            map -> map.values().removeAll(List.of("1", "3")),
            map -> map.values().retainAll(List.of()),
            map -> map.entrySet().removeIf(entry -> true),
            map -> map.entrySet().retainAll(List.of())));
  }

  @Test
  void aCallThatCannotDecodeAKeyChangesNothing() {
    fill("1", "2", "3");
    put(raw, "b\u00ff", "not UTF-8");

    assertEachThrowsAndChangesNothing(
        List.of(
            map -> typed.tailMap("b", false).pollFirstEntry(),
            map -> typed.headMap("c").keySet().pollLast(),
            map -> map.replaceAll((key, value) -> "new"),
            map -> map.keySet().removeIf(key -> true),
            map -> map.keySet().retainAll(List.of()),
            map -> map.keySet().removeAll(List.of("a", "b", "c", "d", "e")),
            map -> map.entrySet().removeIf(entry -> true)));
  }

  @Test
  void aValueThatTurnsBadDuringAPutIsNotOverwritten() {
    fill("1", "2", "3");
    whileDecoding = () -> put(raw, "b", BAD);

    assertThatIllegalArgumentException().isThrownBy(() -> typed.put("b", "new"));
    assertThat(Stores.get(raw, "b")).isEqualTo(BAD);
  }

  @Test
  void aFunctionsResultIsReturnedWithoutDecodingIt() {
    assertThat(typed.merge("a", BAD, String::concat)).isEqualTo(BAD);
  }

  @Test
  void aValueThatDoesNotDecodeEqualsNoOther() {
    fill("1", BAD, "3");

    assertThat(typed.remove("b", "2")).isFalse();
    assertThat(typed.replace("b", "2", "new")).isFalse();
    assertThat(typed.containsValue("3")).isTrue();
    assertThat(typed.values().remove("3")).isTrue();
    assertThat(entries(raw)).isEqualTo(Map.of("a", "1", "b", BAD));
  }

  @Test
  void anIteratorRemovesTheEntryThatItCouldNotDecode() {
    fill("1", BAD, "3");
    put(raw, "b\u00ff", "not UTF-8");

    for (Iterator<?> all = typed.entrySet().iterator(); all.hasNext(); ) {
      try {
        all.next();
      } catch (IllegalArgumentException undecodable) {
        all.remove();
      }
    }

    assertThat(entries(raw)).isEqualTo(Map.of("a", "1", "c", "3"));
  }

  @Test
  void questionsAboutKeysReadNoValue() {
    fill(BAD, BAD, BAD);
    List<String> reads = new ArrayList<>();

    for (var map : viewsOf(watched(reads))) {
      assertThat(map.containsKey("b")).isTrue();
      assertThat(map.isEmpty() || map.values().isEmpty() || map.entrySet().isEmpty()).isFalse();
      assertThat(List.of(map.size(), map.values().size(), map.entrySet().size())).containsOnly(3);
      assertThat(List.of(map.firstKey(), map.lastKey())).containsOnly("a", "c");
      assertThat(List.of(map.lowerKey("b"), map.higherKey("b"))).containsOnly("a", "c");
      assertThat(List.of(map.floorKey("b"), map.ceilingKey("b"))).containsOnly("b");
      assertThat(map.keySet().equals(Set.of("a", "b", "c"))).isTrue();
      assertThat(map.keySet().hashCode()).isEqualTo(Set.of("a", "b", "c").hashCode());
      assertThat(map.keySet().spliterator().trySplit()).isNotNull();
      assertThat(map.keySet().stream().toList()).hasSize(3);
      assertThat(map.values().iterator().hasNext()).isTrue();
    }
    assertThat(reads).isEmpty();
    assertThat(watched(reads).get("absent")).isNull();
    assertThat(reads).containsExactly("get");
  }

  @Test
  void writesThatReturnNoValueReadNone() {
    List<String> reads = new ArrayList<>();
    List<Call> calls =
        List.of(
            map -> map.keySet().remove("b"),
            map -> map.tailMap("b").keySet().pollFirst(),
            map -> map.headMap("b", true).keySet().pollLast(),
            map -> map.keySet().removeIf("b"::equals),
            map -> map.keySet().removeAll(List.of("b")),
            map -> map.keySet().removeAll(List.of("b", "x", "y", "z")),
            map -> map.keySet().retainAll(List.of("a", "c")),
            map -> removeFirst(map.tailMap("b").keySet().iterator()),
            map -> map.subMap("b", true, "b", true).values().clear());
    for (var view : viewsOf(watched(reads))) {
      for (Call call : calls) {
        fill(BAD, BAD, BAD);
        call.accept(view);
        assertThat(entries(raw)).as("call %d", calls.indexOf(call)).containsOnlyKeys("a", "c");
      }
      view.putAll(Map.of("a", "new"));
      assertThat(Stores.get(raw, "a")).isEqualTo("new");
    }
    assertThat(reads).isEmpty();
  }

  @Test
  void racingWritersEachGetTheirOwnOldValueOrKey() {
    var counts = store.map("counts", KeyCodec.ints(), ValueCodec.ints());
    AtomicInteger returned = new AtomicInteger();
    AtomicInteger removed = new AtomicInteger();
    for (int key = 0; key <= 200; key++) {
      counts.put(key, 0);
    }

    Stores.inParallel(
        4,
        thread -> {
          for (int i = 1; i <= 200; i++) {
            returned.addAndGet(counts.put(0, i));
            removed.addAndGet(counts.keySet().remove(i) ? 1 : 0);
          }
        });

    assertThat(returned.get() + counts.get(0)).isEqualTo(4 * 200 * 201 / 2);
    assertThat(removed).hasValue(200);
  }

  private static void removeFirst(Iterator<?> iterator) {
    iterator.next();
    iterator.remove();
  }

  /** Returns a typed view that notes each call by which it gets a value from the store. */
  @SuppressWarnings("unchecked") // A proxy has the type arguments of its target.
  private ConcurrentNavigableMap<String, String> watched(List<String> reads) {
    OrderedMap<byte[]> map = watch(OrderedMap.class, raw, reads);
    return new TypedMap<>(map, codec).asMap(KeyCodec.utf8());
  }

  private static <T> T watch(Class<T> type, Object target, List<String> reads) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (READS.contains(method.getName())) {
                reads.add(method.getName());
              }
              Object result = method.invoke(target, arguments);
              return result instanceof Cursor ? watch(Cursor.class, result, reads) : result;
            }));
  }
}
