package io.masstree.trie;

import static io.masstree.Restructuring.COLLAPSE;
import static io.masstree.Restructuring.INTERIOR_SPLIT;
import static io.masstree.Restructuring.MERGE;
import static io.masstree.Restructuring.NEW_LAYER;
import static io.masstree.Restructuring.SPLIT;

import io.masstree.Restructuring;
import java.util.List;

/** Races aimed at each step of the protocol, with the changes of structure that they must cause. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
enum AimedRace {
  READS_RACE_WRITES_WITHIN_ONE_NODE(
      new Race("b c", "put a 1; put c 2; remove a", "get c; floor b")),
  CONDITIONAL_UPDATES_HAVE_ONE_WINNER(
      new Race("a", "putIfAbsent b 1; replace a 0 1", "putIfAbsent b 2; removeIf a 0")),
  INSERT_THAT_RACES_A_SPLIT_STAYS_REACHABLE(new Race("a c e", "put d 1", "put b 2; get e"), SPLIT),
  OVERWRITE_SURVIVES_A_SPLIT(new Race("a c e", "put d 1", "put a 2"), SPLIT),
  CALLS_RACE_THE_SPLIT_OF_AN_INTERIOR_NODE(
      new Race("a b c e f g i j k", "put l 1", "put d 2; ceiling h"), INTERIOR_SPLIT),
  INSERT_THAT_RACES_A_LEAFS_REMOVAL_STAYS_REACHABLE(
      new Race("a b c d e -e", "remove d", "put e 1; get e"), MERGE),
  WRITE_TO_A_SIBLING_SURVIVES_A_MERGE(
      new Race("a b c d e -a", "remove e", "put b 1; get b"), MERGE),
  PERMANENT_CURSOR_RACES_A_SPLIT(new Race("a c e", "put d 1; put e 2", "dwell e; put e 3"), SPLIT),
  PERMANENT_CURSOR_CLIMBS_DURING_A_MERGE(
      new Race("a b c d e -a", "remove e", "dwell d; get b; put c 1"), MERGE),
  STEP_OF_A_RUN_RACES_A_SHIFT_OF_ITS_ENTRY(
      new Race("b c d", "get b; get b; get c; get d", "remove b; put e 1")),
  OVERWRITE_IN_A_TALL_LAYER_RACES_THE_SPLIT_OF_ITS_NODE(
      new Race("a b c e f g i j k l n p", "put m 1", "put p 2"), SPLIT),
  CACHED_ROOT_RACES_THE_COLLAPSE_OF_ITS_LAYER(
      new Race("a ma mxa mxb", "remove mxa", "get mxb; get a; put mxb 1"), COLLAPSE),
  CACHED_ROOT_THAT_A_FORK_DROPPED_RACES_ITS_COPY(
      new Race("a ma mxa mxb mxc /", "removeFromTwin mxc; get mxb; get a; get mxb", "put mxb 1")),
  BATCH_RACES_A_SPLIT(new Race("a c e", "put d 1; put e 2", "get e; getInBatch e"), SPLIT),
  CALLS_RACE_A_NEW_LAYER(new Race("ma", "put mb 1", "replace ma 0 2; ceiling m"), NEW_LAYER),
  CALLS_RACE_THE_CUT_OF_A_SHARED_RUN(
      new Race("mxa mxb", "put ma 1", "remove mxa; floor n"), NEW_LAYER),
  INSERT_THAT_RACES_A_COLLAPSE_STAYS_REACHABLE(
      new Race("ma mb", "remove ma", "put mc 1; get mb"), COLLAPSE),
  NESTED_LAYERS_COLLAPSE_FROM_BOTH_SIDES(
      new Race("ma mxa mxb", "remove ma", "remove mxa; get mxb"), COLLAPSE),
  CEILING_ACROSS_NODES_SEES_ONE_INSTANT(new Race("a b d f g -d", "ceiling c", "put c 1; put f 2")),
  FLOOR_ACROSS_LAYERS_SEES_ONE_INSTANT(new Race("a mb mc", "floor ma", "put ma 1; put a 2")),
  SNAPSHOT_RACES_A_SPLIT(new Race("a c e", "put b 1; put e 2", "snapshot"), SPLIT),
  FORK_RACES_A_COLLAPSE(new Race("a ma mb", "remove ma; put a 1", "fork mc"), COLLAPSE),
  TWO_WRITERS_COPY_ONE_FROZEN_PATH(new Race("a b c d ma mb /", "put ma 1; get mb", "put mb 2")),
  TWO_VERSIONS_ADD_A_SUFFIX_TO_THE_NODE_THAT_THEY_SHARE(
      new Race("aa bb -bb", "put cc 1", "fork dd")),
  TWO_VERSIONS_MERGE_THE_NODES_THAT_THEY_SHARE(
      new Race("a b c d /", "remove d; get a", "removeFromTwin d"), MERGE),
  READER_RACES_TWO_WRITERS(
      new Race("ma mb a c", "put b 1", "remove ma", "ceiling d"), SPLIT, COLLAPSE),
  WRITER_COUNTS_BOTH_KEYS_OR_ITS_RIVAL_DOES(new Race("a", "put b 1; size", "put c 1; size")),

  // Calls on many keys are not atomic. Each race below shows only what they do promise.
  SNAPSHOT_SEES_ALL_OF_A_RANGE_REMOVAL_OR_NONE(
      new Race("a b ma mb z", "removeRange b,n", "snapshot")),
  WRITE_INSIDE_A_DROPPED_LAYER_IS_COUNTED_OR_STAYS(
      new Race("a ma mxa mxb", "removeRange m,n", "put mxc 1")),
  SPLIT_BESIDE_A_REMOVED_RANGE_LOSES_NOTHING(
      new Race("a ma mb z", "removeRange m,n", "put b 1; get z")),
  OVERLAPPING_RANGE_REMOVALS_LEAVE_AN_EXACT_SIZE(
      new Race("a ma mb z", "removeShared a,n", "removeShared m,zz")),
  GET_ALL_FINDS_EVERY_KEY_THROUGH_A_COPY_AND_A_SPLIT(
      new Race("a c e /", "put d 1", "getAll e,d,a"), SPLIT),
  GET_ALL_RACES_THE_FOLD_OF_A_LAYER(new Race("a ma mb", "remove ma", "getAll a,ma,mb"), COLLAPSE),
  PUT_ALL_SHOWS_ITS_KEYS_IN_ORDER(new Race("a c e", "putAll d,b 1", "get b; get d"), SPLIT),
  PUT_ALL_RACES_THE_SPLIT_OF_THE_NODE_THAT_IT_FOUND(
      new Race("a c e", "put d 1", "putAll a,e 2"), SPLIT);

  final Race race;
  final List<Restructuring> causes;

  AimedRace(Race race, Restructuring... causes) {
    this.race = race;
    this.causes = List.of(causes);
  }
}
