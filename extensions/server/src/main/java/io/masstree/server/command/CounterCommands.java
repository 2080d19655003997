package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.OrderedMap;
import io.masstree.server.command.Step.Action;
import io.masstree.server.resp.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** The commands that add to a value which spells a number. An absent key counts as 0. */
final class CounterCommands {
  /** These are the bounds of Redis's long doubles. They also keep the arithmetic short. */
  private static final int MAX_FLOAT_LENGTH = 5 << 10;

  private static final int MAX_EXPONENT = 4932;
  private static final int DECIMALS = 17;
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  private CounterCommands() {}

  static Action incr(Session session, Arguments arguments) {
    return add(arguments.newKey(1), 1);
  }

  static Action decr(Session session, Arguments arguments) {
    return add(arguments.newKey(1), -1);
  }

  static Action incrBy(Session session, Arguments arguments) {
    return add(arguments.newKey(1), arguments.integer(2));
  }

  static Action decrBy(Session session, Arguments arguments) {
    long amount = arguments.integer(2);
    if (amount == Long.MIN_VALUE) {
      throw new CommandError("ERR decrement would overflow");
    }
    return add(arguments.newKey(1), -amount);
  }

  private static Action add(byte[] key, long amount) {
    return (keyspace, out) -> {
      OrderedMap<byte[]> strings = keyspace.stringsToWrite(key);
      byte[] old = strings.get(key);
      long sum = old == null ? 0 : Text.integer(old).orElseThrow(CommandError::notAnInteger);
      try {
        sum = Math.addExact(sum, amount);
      } catch (ArithmeticException overflow) {
        throw new CommandError("ERR increment or decrement would overflow");
      }
      strings.set(key, Long.toString(sum).getBytes(ISO_8859_1));
      out.integer(sum);
    };
  }

  /** It adds in decimal, so it lacks the noise in the last digits that Redis can show. */
  static Action incrByFloat(Session session, Arguments arguments) {
    byte[] key = arguments.newKey(1);
    return (keyspace, out) -> {
      OrderedMap<byte[]> strings = keyspace.stringsToWrite(key);
      byte[] old = strings.get(key);
      BigDecimal sum =
          (old == null ? BigDecimal.ZERO : decimal(old)).add(decimal(arguments.get(2)));
      if (exponent(sum) > MAX_EXPONENT) {
        throw infinite();
      }
      String digits = sum.setScale(DECIMALS, RoundingMode.HALF_EVEN).toPlainString();
      byte[] value = withoutTrailingZeros(digits).getBytes(ISO_8859_1);
      strings.set(key, value);
      out.string(value);
    };
  }

  private static BigDecimal decimal(byte[] bytes) {
    if (bytes.length >= MAX_FLOAT_LENGTH) {
      throw notAFloat();
    }
    String text = new String(bytes, ISO_8859_1);
    BigDecimal number;
    try {
      number = new BigDecimal(text);
    } catch (NumberFormatException notADecimal) {
      throw INFINITY.matcher(text).matches() ? infinite() : notAFloat();
    }
    if (Math.abs(exponent(number)) > MAX_EXPONENT) {
      throw notAFloat();
    }
    return number;
  }

  private static long exponent(BigDecimal number) {
    return (long) number.precision() - number.scale() - 1;
  }

  private static String withoutTrailingZeros(String digits) {
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    return digits.substring(0, digits.charAt(end - 1) == '.' ? end - 1 : end);
  }

  private static CommandError notAFloat() {
    return new CommandError("ERR value is not a valid float");
  }

  private static CommandError infinite() {
    return new CommandError("ERR increment would produce NaN or Infinity");
  }
}
