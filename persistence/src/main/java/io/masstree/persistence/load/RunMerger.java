package io.masstree.persistence.load;

import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Merges sorted streams through a tree of losers that knows common prefixes. Of equal keys, the one
 * from the earlier stream comes first.
 *
 * <p>Each node keeps how many bytes its loser shares with the key that beat it. Along the last
 * winner's path that is the last key delivered. Of two keys above it, the one that shares more with
 * it is the smaller, so most matches look at no key, and none compares a shared prefix again.
 */
final class RunMerger extends EntryStream {
  /** The shared length of a stream that has ended, which thus loses every match. */
  private static final int ENDED = -1;

  private static final int VACANT = -1;

  private final EntryStream[] streams;
  private final int[] losers;
  private final int[] loserShared;
  private int winner = VACANT;
  private int winnerShared;

  private RunMerger(List<? extends EntryStream> streams) {
    this.streams = streams.toArray(new EntryStream[0]);
    this.losers = new int[streams.size()];
    this.loserShared = new int[streams.size()];
    Arrays.fill(losers, VACANT);
  }

  /** Returns the merge of {@code streams}, which closes them when it is closed. */
  static EntryStream of(List<? extends EntryStream> streams) {
    return streams.size() == 1 ? streams.get(0) : new RunMerger(streams);
  }

  @Override
  boolean next() {
    if (winner == VACANT) {
      for (int stream = 0; stream < streams.length; stream++) {
        advance(stream);
      }
    } else if (winnerShared != ENDED) {
      advance(winner);
    }
    if (winner == VACANT || winnerShared == ENDED) {
      return false;
    }
    EntryStream least = streams[winner];
    key = least.key;
    keyOffset = least.keyOffset;
    keyLength = least.keyLength;
    shared = winnerShared;
    payload = least.payload;
    payloadOffset = least.payloadOffset;
    payloadLength = least.payloadLength;
    return true;
  }

  @Override
  public void close() {
    for (EntryStream stream : streams) {
      stream.close();
    }
  }

  /** Plays a stream's next key up to the root, or at the start up to the first vacant node. */
  private void advance(int stream) {
    int best = stream;
    int bestShared = streams[stream].next() ? streams[stream].shared : ENDED;
    for (int node = (stream + streams.length) / 2; node > 0; node /= 2) {
      int rival = losers[node];
      int rivalShared = loserShared[node];
      if (rival == VACANT || rivalShared > bestShared) {
        losers[node] = best;
        loserShared[node] = bestShared;
        if (rival == VACANT) {
          return;
        }
        best = rival;
        bestShared = rivalShared;
      } else if (rivalShared == bestShared && bestShared != ENDED) {
        best = playTie(node, best, bestShared);
      }
    }
    winner = best;
    winnerShared = bestShared;
  }

  /** Compares two keys that share {@code known} bytes, keeps the loser and returns the winner. */
  private int playTie(int node, int challenger, int known) {
    int holder = losers[node];
    EntryStream a = streams[challenger];
    EntryStream b = streams[holder];
    int common =
        known
            + KeyOrder.commonPrefix(
                a.key,
                a.keyOffset + known,
                a.keyLength - known,
                b.key,
                b.keyOffset + known,
                b.keyLength - known);
    int order = byteAt(a, common) - byteAt(b, common);
    boolean challengerWins = (order != 0 ? order : challenger - holder) < 0;
    losers[node] = challengerWins ? holder : challenger;
    loserShared[node] = common;
    return challengerWins ? challenger : holder;
  }

  private static int byteAt(EntryStream entry, int index) {
    return index < entry.keyLength ? Byte.toUnsignedInt(entry.key[entry.keyOffset + index]) : -1;
  }
}
