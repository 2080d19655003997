package io.masstree.persistence.fuzz;

import io.masstree.persistence.fuzz.PackedForger.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Turns a fuzzer's input into edits of the packed blocks, the page file and the data files. */
public final class StoreForger {
  private static final int MAX_EDITS = 8;
  private static final int CHOICES_PER_EDIT = 10;

  private record PackedEdit(int block, Part part, Choices choices) {}

  private final Map<String, byte[]> files;
  private final List<String> dataFiles;

  /** Takes the files of a sound store, which the edits change. */
  public StoreForger(Map<String, byte[]> files) {
    this.files = files;
    this.dataFiles = files.keySet().stream().filter(name -> name.startsWith("data-")).toList();
  }

  /** Makes the chosen edits. Those of packed blocks come first, as they need a sound store. */
  public void mutate(Choices choices) {
    List<PackedEdit> packed = new ArrayList<>();
    List<Choices> paged = new ArrayList<>();
    List<Choices> whole = new ArrayList<>();
    for (int edits = 0; edits < MAX_EDITS && choices.hasMore(); edits++) {
      int kind = choices.below(8);
      Choices edit = new Choices(choices.bytes(CHOICES_PER_EDIT));
      if (dataFiles.isEmpty() || kind < 3) {
        paged.add(edit);
      } else if (kind == 3) {
        whole.add(edit);
      } else {
        packed.add(new PackedEdit(edit.below(256), kind == 4 ? Part.STORED : Part.BODY, edit));
      }
    }
    if (!packed.isEmpty()) {
      editPackedBlocks(packed);
    }
    PageForger pages = new PageForger(files.get("pages"));
    paged.forEach(pages::edit);
    whole.forEach(this::damageDataFile);
  }

  private void editPackedBlocks(List<PackedEdit> edits) {
    int blocks = PackedForger.forge(files, (block, part, bytes) -> {});
    PackedForger.forge(
        files,
        (block, part, bytes) -> {
          for (PackedEdit edit : edits) {
            if (edit.block % blocks == block.index() && edit.part == part) {
              bytes.edit(edit.choices, bytes);
            }
          }
        });
  }

  private void damageDataFile(Choices choices) {
    String name = dataFiles.get(choices.below(dataFiles.size()));
    byte[] file = files.getOrDefault(name, new byte[0]);
    int place = choices.below(1 << 16) % Math.max(1, file.length);
    switch (file.length == 0 ? 0 : choices.below(8)) {
      case 0 -> files.remove(name);
      case 1 -> files.put(name, Arrays.copyOf(file, place));
      case 2 -> files.put(dataFiles.get(place % dataFiles.size()), file.clone());
      default -> file[place]++;
    }
  }
}
