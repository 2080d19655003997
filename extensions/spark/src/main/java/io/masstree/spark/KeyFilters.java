package io.masstree.spark;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.InSet;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.StartsWith;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.unsafe.array.ByteArrayMethods;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Turns a filter into exactly the keys that pass it, or leaves it to Spark. What it takes is never
 * null for any row, so a negation is a complement.
 *
 * <p>It reads Catalyst's expressions, because the connector API's have no prefix of a binary value.
 *
 * @param keyColumn the name of the column of the keys
 */
record KeyFilters(String keyColumn) {
  Optional<KeySet> translate(Expression filter) {
    if (filter instanceof And and) {
      return translate(and.left()).flatMap(left -> translate(and.right()).map(left::and));
    } else if (filter instanceof Or or) {
      return translate(or.left()).flatMap(left -> translate(or.right()).map(left::or));
    } else if (filter instanceof Not not) {
      return translate(not.child()).map(KeySet::not);
    } else if (filter instanceof IsNotNull test && column(test.child()).isPresent()) {
      return Optional.of(KeySet.ALL);
    } else if (filter instanceof IsNull test && column(test.child()).isPresent()) {
      return Optional.of(KeySet.NONE);
    } else if (filter instanceof BinaryComparison comparison) {
      return compare(comparison);
    } else if (filter instanceof StartsWith test) {
      return prefix(test.left(), test.right());
    } else if (filter instanceof StaticInvoke call && isBinaryStartsWith(call)) {
      return prefix(call.arguments().head(), call.arguments().last());
    } else if (filter instanceof In in && isKey(in.value())) {
      return anyOf(CollectionConverters.asJava(in.list()).stream().map(KeyFilters::literal));
    } else if (filter instanceof InSet in && isKey(in.child())) {
      return anyOf(CollectionConverters.asJava(in.hset()).stream().map(KeyFilters::bytes));
    }
    return Optional.empty();
  }

  private Optional<KeySet> compare(BinaryComparison comparison) {
    boolean keyIsLeft = isKey(comparison.left());
    if (!keyIsLeft && !isKey(comparison.right())) {
      return Optional.empty();
    }
    String symbol = comparison.symbol();
    boolean less = symbol.startsWith("<") == keyIsLeft;
    return literal(keyIsLeft ? comparison.right() : comparison.left())
        .flatMap(
            key ->
                switch (symbol) {
                  case "=", "<=>" -> Optional.of(KeyRange.only(key));
                  case "<", ">" -> Optional.of(less ? below(key) : from(Keys.successor(key)));
                  case "<=", ">=" -> Optional.of(less ? below(Keys.successor(key)) : from(key));
                  default -> Optional.<KeyRange>empty();
                })
        .map(KeySet::of);
  }

  private static KeyRange below(byte[] key) {
    return new KeyRange(KeyRange.ALL.from, key);
  }

  private static KeyRange from(byte[] key) {
    return new KeyRange(key, null);
  }

  private Optional<KeySet> prefix(Expression subject, Expression prefix) {
    return isKey(subject)
        ? literal(prefix).map(KeyRange::prefix).map(KeySet::of)
        : Optional.empty();
  }

  private static boolean isBinaryStartsWith(StaticInvoke call) {
    return call.staticObject() == ByteArrayMethods.class
        && call.functionName().equals("startsWith");
  }

  private static Optional<KeySet> anyOf(Stream<Optional<byte[]>> members) {
    List<Optional<byte[]>> keys = members.toList();
    return keys.stream().allMatch(Optional::isPresent)
        ? Optional.of(
            KeySet.union(keys.stream().flatMap(Optional::stream).map(KeyRange::only).toList()))
        : Optional.empty();
  }

  private boolean isKey(Expression expression) {
    return column(expression).filter(keyColumn::equalsIgnoreCase).isPresent();
  }

  /** Returns the name of a column, seen through casts that keep its bytes and their order. */
  private static Optional<String> column(Expression expression) {
    if (!ReadColumns.isBytewise(expression.dataType())) {
      return Optional.empty();
    } else if (expression instanceof Cast cast) {
      return column(cast.child());
    }
    return expression instanceof AttributeReference column
        ? Optional.of(column.name())
        : Optional.empty();
  }

  private static Optional<byte[]> literal(Expression expression) {
    return expression instanceof Literal literal && ReadColumns.isBytewise(literal.dataType())
        ? bytes(literal.value())
        : Optional.empty();
  }

  private static Optional<byte[]> bytes(@Nullable Object value) {
    if (value instanceof UTF8String text) {
      return Optional.of(text.getBytes());
    }
    return value instanceof byte[] bytes ? Optional.of(bytes) : Optional.empty();
  }
}
