package io.masstree.faults;

import static io.masstree.faults.Subject.key;
import static io.masstree.faults.Subject.keys;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Restructuring;
import io.masstree.Trees;
import io.masstree.bordernode.Shape;
import java.util.List;
import java.util.function.Function;

/** Calls aimed at each step that changes a tree, with the changes of structure that they cause. */
@SuppressWarnings("ImmutableEnumChecker") // Nothing changes the functions or the lists.
enum Scenario {
  INSERT_THAT_MOVES_ENTRIES(Trees.SMALL, "c dd ee f", put("bb")),
  OVERWRITE("a b", subject -> Attempt.compareAndSet(subject, key("b"))),
  SPLIT("b d f g h", put("c"), Restructuring.SPLIT),
  INTERIOR_SPLIT("a b c e f g i j k", put("d"), Restructuring.INTERIOR_SPLIT),
  NEW_LAYER(Trees.SMALL, "a ma mb md me zz", put("mc"), Restructuring.NEW_LAYER),
  CUT_OF_A_SHARED_RUN("mxa mxb", put("ma"), Restructuring.NEW_LAYER),
  COPY_OF_A_FROZEN_PATH("a b c d ma mb zz /", put("mc")),
  REMOVAL_THAT_REPACKS(Trees.SMALL, "aa bb cc", remove("aa")),
  MERGE("a b c d e f g -a -e", remove("d"), Restructuring.MERGE),
  FOLD(Trees.SMALL, "a ma mb mc md me zz -ma -mb", remove("mc"), Restructuring.COLLAPSE),
  FOLD_OF_A_CACHED_LAYER("a ma mxa mxb z", remove("mxa"), Restructuring.COLLAPSE),
  RANGE_REMOVAL(Scenario.DEEP, subject -> Attempt.removeRange(subject, key("b"), key("n"))),
  FROZEN_RANGE_REMOVAL(
      Scenario.DEEP + " /", subject -> Attempt.removeRange(subject, key("mb"), null)),
  CLEAR(Scenario.DEEP, subject -> Attempt.removeRange(subject, key(""), null)),
  PUT_ALL("a c ma", subject -> Attempt.putAll(subject, keys("mb b"))),
  GET_ALL(Scenario.DEEP, subject -> Attempt.getAll(subject, keys("mxb a q"))),
  SNAPSHOT("a ma mb", Attempt::snapshot),
  STEP_ACROSS_LAYERS(Scenario.DEEP, subject -> Attempt.move(subject, key("mxb"), null)),
  SEEK(Scenario.DEEP, subject -> Attempt.move(subject, key("b"), key("mc"))),
  DIFFERENCE("a ma mb", Attempt::difference),
  BUILD("a b ma mb z", Attempt::build);

  private static final String DEEP = "a b c d e f g ma mb mxa mxb n z";

  private final Shape shape;
  private final String start;
  private final Function<Subject, Attempt> attempt;
  private final List<Restructuring> causes;

  Scenario(String start, Function<Subject, Attempt> attempt, Restructuring... causes) {
    this(Trees.NARROW, start, attempt, causes);
  }

  Scenario(Shape shape, String start, Function<Subject, Attempt> attempt, Restructuring... causes) {
    this.shape = shape;
    this.start = start;
    this.attempt = attempt;
    this.causes = List.of(causes);
  }

  private static Function<Subject, Attempt> put(String name) {
    return subject -> Attempt.put(subject, key(name));
  }

  private static Function<Subject, Attempt> remove(String name) {
    return subject -> Attempt.remove(subject, key(name));
  }

  /** Makes the call undisturbed, and checks that it changes the structure as intended. */
  void rehearse() {
    Subject subject = subject();
    Attempt call = attempt.apply(subject);
    assertThat(Restructuring.during(subject.tree, call.call())).as(name()).containsAll(causes);
    call.settle().accept(false);
  }

  /** Makes the call on a new tree for each point of a fault, and returns how often it threw. */
  int sweep(Fault fault) {
    int errors = 0;
    int point = 0;
    do {
      Subject subject = subject();
      try {
        errors += attempt.apply(subject).run(fault, point) ? 1 : 0;
        // A check moves the thread's path, so only every other write starts where the error was.
        if (point % 2 == 0) {
          subject.check();
        }
        subject.checkWrites();
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(this + " went wrong after " + fault + " at point " + point, e);
      }
      point++;
    } while (!fault.isSpent());
    return errors;
  }

  private Subject subject() {
    Subject subject = new Subject(shape);
    subject.load(start);
    return subject;
  }
}
