// SPDX-License-Identifier: MIT
// Runs the stylesheet that stylesheet.c makes of a Schematron, and speaks as engine.h describes.
// Java compiles this file as it starts, so a runtime is enough.
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.StringReader;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.ErrorListener;
import javax.xml.transform.SourceLocator;
import javax.xml.transform.TransformerException;
import javax.xml.transform.sax.SAXSource;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.DocumentBuilder;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.s9api.XsltCompiler;
import net.sf.saxon.s9api.XsltExecutable;
import org.xml.sax.InputSource;
import org.xml.sax.XMLReader;
import org.xml.sax.helpers.DefaultHandler;

public final class SaxonEngine implements ErrorListener {
    private static final String OURS = "urn:x-hedgerow:schematron";
    private static final QName MAIN = new QName(OURS, "violations");
    private static final QName ONLY = new QName(OURS, "only");
    private static final QName DEPTH = new QName(OURS, "depth");

    private final PrintStream out = new PrintStream(
        new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, StandardCharsets.UTF_8);
    private final Processor processor = new Processor(false);
    private final DocumentBuilder builder = processor.newDocumentBuilder();
    private XMLReader parser;
    private XsltExecutable stylesheet;
    private TransformerException firstError;
    private URL remote;

    // Every way of reading a URL comes through a handler, and so does a file on another host.
    private final class Offline extends URLStreamHandler {
        @Override
        protected URLConnection openConnection(URL url) throws IOException {
            remote = url;
            throw new IOException("no network");
        }

        @Override
        protected URLConnection openConnection(URL url, Proxy proxy) throws IOException {
            return openConnection(url);
        }

        @Override
        protected java.net.InetAddress getHostAddress(URL url) {
            return null;
        }
    }

    @Override
    public void warning(TransformerException ignored) {}

    @Override
    public void error(TransformerException error) {
        firstError = firstError == null ? error : firstError;
    }

    @Override
    public void fatalError(TransformerException error) {
        error(error);
    }

    private void say(String keyword, String text) {
        String line = String.valueOf(text).replace('\n', ' ').replace('\r', ' ');
        out.print(keyword);
        out.print(' ');
        out.print(line.substring(0, Math.min(line.length(), 2000)));
        out.print('\n');
    }

    // The line of the generated stylesheet, or 0, and then the cause.
    private void refuse(int line, String cause) {
        say("refused", line + " " + (remote == null ? cause
            : "it needs " + remote + ", and Hedgerow never uses the network; save a copy, and refer to that"));
        out.flush();
        System.exit(0);
    }

    private void compile(File file) {
        XsltCompiler compiler = processor.newXsltCompiler();
        compiler.setErrorListener(this);
        compiler.setURIResolver((href, base) -> {
            try {
                URI uri = new URI(base).resolve(href);
                if ("file".equals(uri.getScheme())) {
                    say("read", uri.getPath());
                }
            } catch (java.net.URISyntaxException | IllegalArgumentException malformed) {
                say("warning", "a cache will not notice changes to " + href);
            }
            return null;
        });
        try {
            stylesheet = compiler.compile(new StreamSource(file));
        } catch (SaxonApiException error) {
            SourceLocator place = firstError == null ? null : firstError.getLocator();
            String cause = firstError == null ? error.getMessage() : firstError.getMessage();
            if (place != null && place.getSystemId() != null && !place.getSystemId().endsWith(file.getName())) {
                refuse(0, place.getSystemId() + ":" + place.getLineNumber() + ": " + cause);
            }
            refuse(place == null ? 0 : place.getLineNumber(), cause);
        }
    }

    // An error that the document causes, such as a bad cast, ends a validation without a pass.
    // One that any document would cause is the schema's fault.
    private void judgeError(SaxonApiException error) {
        String code = error.getErrorCode() == null ? "" : error.getErrorCode().getLocalName();
        if (remote != null || code.equals("FODC0002") || code.equals("FOUT1170") || code.equals("XTDE0640")) {
            refuse(Math.max(error.getLineNumber(), 0), error.getMessage());
        }
        say(code.startsWith("SX") ? "failed" : "reject", "the rules cannot be evaluated: " + error.getMessage());
    }

    private void judge(String text, Map<QName, XdmValue> scope) {
        XdmNode document;
        try {
            document = builder.build(new SAXSource(parser, new InputSource(new StringReader(text))));
        } catch (SaxonApiException error) {
            say("reject", "not well-formed");
            return;
        }
        try {
            Xslt30Transformer run = stylesheet.load30();
            run.setErrorListener(this);
            run.setGlobalContextItem(document);
            run.setInitialTemplateParameters(scope, false);
            XdmValue violations = run.callTemplate(MAIN);
            if (remote != null) {
                refuse(0, "");
            }
            say(violations.size() == 0 ? "accept" : "reject",
                violations.size() == 0 ? "" : violations.itemAt(0).getStringValue());
        } catch (SaxonApiException error) {
            judgeError(error);
        }
    }

    private void serve(String stylesheetPath, String queryPath) throws Exception {
        URL.setURLStreamHandlerFactory(
            protocol -> protocol.equals("file") || protocol.equals("jar") || protocol.equals("jrt") ? null : new Offline());
        processor.getUnderlyingConfiguration().setErrorListener(this);
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        factory.setNamespaceAware(true);
        parser = factory.newSAXParser().getXMLReader();
        parser.setErrorHandler(new DefaultHandler());
        compile(new File(stylesheetPath));
        say("ready", "");
        out.flush();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            String[] numbers = line.split(" ");
            Map<QName, XdmValue> scope = Map.of(ONLY, new XdmAtomicValue(Long.parseLong(numbers[0])),
                DEPTH, new XdmAtomicValue(Long.parseLong(numbers[1])));
            for (String text : Files.readString(Paths.get(queryPath)).split("\0")) {
                judge(text, scope);
                // All the assertions take long enough for each verdict to be worth a write.
                if (line.startsWith("-")) {
                    out.flush();
                }
            }
            out.flush();
        }
    }

    public static void main(String[] arguments) throws Exception {
        new SaxonEngine().serve(arguments[0], arguments[1]);
    }
}
