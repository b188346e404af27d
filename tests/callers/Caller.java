import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;

/** Posts to the service at args[0] with Java's default client, which offers HTTP/2. */
public class Caller {
    public static void main(String[] args) throws Exception {
        var client = HttpClient.newHttpClient();
        var pair = HttpRequest.BodyPublishers.ofString("{\"z_o\": 2.8, \"z_r\": 2.1, \"c\": 2}");
        var table = Files.newInputStream(Path.of(args[1]));
        var requests = new HttpRequest.Builder[] {
            to(args[0] + "/v1/p-value").POST(pair),
            to(args[0] + "/v1/p-value?z_o=2.8&z_r=2.1&c=2"),
            to(args[0] + "/v1/p-value").expectContinue(true).POST(pair),
            to(args[0] + "/v1/p-value/batch").POST(HttpRequest.BodyPublishers.ofInputStream(() -> table)),
        };
        for (var request : requests) {
            System.out.println(client.send(request.build(), HttpResponse.BodyHandlers.ofString()).body());
        }
    }

    static HttpRequest.Builder to(String url) {
        return HttpRequest.newBuilder(URI.create(url));
    }
}
