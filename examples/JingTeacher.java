// SPDX-License-Identifier: MIT
import com.thaiopensource.util.PropertyMap;
import com.thaiopensource.util.PropertyMapBuilder;
import com.thaiopensource.validate.SchemaReader;
import com.thaiopensource.validate.ValidateProperty;
import com.thaiopensource.validate.ValidationDriver;
import com.thaiopensource.validate.prop.rng.RngProperty;
import com.thaiopensource.validate.rng.CompactSchemaReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Keeps Jing alive as a teacher. For another validator, change the constructor and judge().
 *
 * <pre>
 * javac -cp /usr/share/java/jing.jar JingTeacher.java
 * hedgerow learn --command 'java -cp /usr/share/java/jing.jar:. JingTeacher order.rnc' \
 *     --keep-alive -o order.hrm samples/
 * </pre>
 */
public final class JingTeacher extends DefaultHandler {
    private final List<String> complaints = new ArrayList<>();
    private final ValidationDriver driver;

    private JingTeacher(String schema) throws IOException, SAXException {
        PropertyMapBuilder builder = new PropertyMapBuilder();
        builder.put(ValidateProperty.ERROR_HANDLER, this);
        RngProperty.CHECK_ID_IDREF.add(builder);
        PropertyMap properties = builder.toPropertyMap();
        SchemaReader reader = schema.endsWith(".rnc") ? CompactSchemaReader.getInstance() : null;
        driver = new ValidationDriver(properties, reader);
        if (!driver.loadSchema(ValidationDriver.fileInputSource(schema))) {
            throw new SAXException(schema + ": " + String.join("; ", complaints));
        }
    }

    @Override
    public void error(SAXParseException complaint) {
        complaints.add(complaint.getMessage());
    }

    private String judge(String path) {
        complaints.clear();
        try {
            boolean valid = driver.validate(ValidationDriver.fileInputSource(path));
            return valid ? "accept" : "reject " + String.join(". ", complaints);
        } catch (SAXParseException malformed) {
            return "reject " + malformed.getMessage();
        } catch (IOException | SAXException | RuntimeException | StackOverflowError trouble) {
            return "failed " + trouble;
        }
    }

    public static void main(String[] arguments) throws IOException, SAXException {
        if (arguments.length != 1) {
            System.err.println("usage: JingTeacher SCHEMA");
            System.exit(2);
        }
        JingTeacher teacher = new JingTeacher(arguments[0]);
        BufferedReader paths =
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        // Each answer must be one line, and be flushed at once.
        PrintStream answers = new PrintStream(System.out, true, "UTF-8");
        for (String path = paths.readLine(); path != null; path = paths.readLine()) {
            answers.println(teacher.judge(path).replaceAll("[\r\n]+", " "));
        }
    }
}
