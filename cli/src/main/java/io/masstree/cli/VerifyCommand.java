package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Escapes;
import io.masstree.merkle.Proof;
import io.masstree.merkle.Root;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree verify}. */
@Command(
    name = "verify",
    description = {
      "Check a proof on standard input against a root.",
      "It needs no store, and exits with 0 if the claim is proved and with 1 if not."
    })
final class VerifyCommand implements Subcommand {
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "0", paramLabel = "ROOT", description = "The root that you trust.")
  private String root;

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "VALUE",
      description =
          "The value that it is claimed to have. Without one, it is claimed to be absent.")
  private @Nullable String value;

  @Override
  public Exit run(Streams streams) throws IOException {
    Root trusted = parseRoot();
    byte[] keyBytes = hex.parse("KEY", key);
    byte[] valueBytes = value == null ? null : hex.parse("VALUE", value);
    Proof proof;
    try {
      proof = ProofLine.read(streams.in());
    } catch (IllegalArgumentException noProof) {
      throw notProved(String.valueOf(noProof.getMessage()));
    }
    String claim = hex.quote(keyBytes) + (valueBytes == null ? " is absent" : " has that value");
    if (proof.proves(trusted, keyBytes, valueBytes)) {
      streams.note("Proved: the key " + claim + ".");
      return Exit.SUCCESS;
    } else if (!proof.root().equals(trusted)) {
      throw notProved("the proof is damaged, or is of another root");
    }
    throw notProved("the proof does not show that the key " + claim);
  }

  private Root parseRoot() {
    boolean prefixed = root.startsWith("0x") || root.startsWith("0X");
    try {
      return Root.parse(prefixed ? root.substring(2) : root);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          "ROOT is not 64 hexadecimal digits: " + Escapes.quote(root.getBytes(UTF_8)));
    }
  }

  private static CommandException notProved(String reason) {
    return CommandException.notFound("not proved: " + reason);
  }
}
