package io.masstree.cli.format.xml;

import com.ctc.wstx.stax.WstxInputFactory;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.text.Amounts;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks the elements of an XML document in bounded memory. It reads no document type definition, so
 * no entity of the document's own is expanded, and nothing outside the document is opened.
 */
public final class Xml {
  /** Words a refusal. */
  public interface Faults {
    InputException at(long line, String problem);
  }

  private final Faults faults;
  private final XMLStreamReader reader;
  private long sinceEvent;
  private int depth;

  /** Opens a document at its root element. */
  public Xml(Reader text, Faults faults) throws IOException {
    this.faults = faults;
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    try {
      this.reader = factory.createXMLStreamReader(new Metered(text));
    } catch (XMLStreamException fault) {
      throw refusal(fault, 1);
    }
    nextChild(0);
  }

  /** Returns the depth of the element that has just started: 1 for the root. */
  public int depth() {
    return depth;
  }

  /**
   * Moves to the next child of the open element at that depth, and returns whether there is one.
   */
  public boolean nextChild(int parent) throws IOException {
    while (depth >= parent) {
      int event = advance();
      if (event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      } else if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      }
    }
    return false;
  }

  /** Returns the element's name, without any prefix. */
  public String name() {
    return reader.getLocalName();
  }

  public String namespace() {
    return Objects.requireNonNullElse(reader.getNamespaceURI(), "");
  }

  /** Returns the attribute of that name in any namespace, or the empty string. */
  public String attribute(String name) {
    return Objects.requireNonNullElse(reader.getAttributeValue(null, name), "");
  }

  /** Returns whether an attribute is true, in either spelling of XML Schema. */
  public boolean flag(String name) {
    return attribute(name).equals("1") || attribute(name).equals("true");
  }

  public long line() {
    return reader.getLocation().getLineNumber();
  }

  /** Moves to the end of the element, and returns the text within it. */
  public String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int element = depth; depth >= element; ) {
      int event = advance();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        text.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
        checkLength(text.length());
      }
    }
    return text.toString();
  }

  /** Refuses text that is longer than a piece of XML may be. */
  public void checkLength(long length) {
    if (length > Limits.XML_PIECE) {
      throw faults.at(line(), tooLong());
    }
  }

  /** Reads to the end of the document, so that one cut short or damaged is refused. */
  public void finish() throws IOException {
    while (reader.getEventType() != XMLStreamConstants.END_DOCUMENT) {
      advance();
    }
  }

  private int advance() throws IOException {
    sinceEvent = 0;
    int event;
    try {
      event = reader.next();
    } catch (XMLStreamException fault) {
      throw refusal(fault, line());
    }
    if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    } else if (event == XMLStreamConstants.START_ELEMENT && ++depth > Limits.DEPTH) {
      throw faults.at(line(), "the XML is nested deeper than the limit of " + Limits.DEPTH);
    }
    return event;
  }

  private InputException refusal(XMLStreamException fault, long lastLine) throws IOException {
    long line = fault.getLocation() != null ? fault.getLocation().getLineNumber() : lastLine;
    String message = String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
    if (sinceEvent > Limits.XML_PIECE) {
      return faults.at(line, tooLong());
    } else if (fault.getCause() instanceof CharacterCodingException) {
      return faults.at(line, "text after this line is not in the encoding that the XML declares");
    } else if (fault.getCause() instanceof IOException unreadable) {
      throw unreadable;
    } else if (message.startsWith("Undeclared general entity")) {
      return faults.at(line, message + "; only XML's own entities are read");
    } else if (message.matches("Unexpected (EOF|end of input).*")) {
      return faults.at(line, "the XML is cut short");
    }
    return faults.at(line, "this is not valid XML: " + message);
  }

  private static String tooLong() {
    return "a tag or text is longer than the limit of "
        + Amounts.number(Limits.XML_PIECE)
        + " characters";
  }

  /** Ends the input within a piece that is too long, all of which the parser would hold. */
  private final class Metered extends FilterReader {
    Metered(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
      if (sinceEvent > Limits.XML_PIECE) {
        throw new IOException(tooLong());
      }
      int count = in.read(chars, offset, length);
      sinceEvent += count;
      return count;
    }
  }
}
