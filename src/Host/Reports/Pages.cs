using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BossActors.Host.Common;

namespace BossActors.Host.Reports;

/// <summary>Puts a page, its modules, its styles and its data into one file that needs no network.</summary>
internal static class Pages
{
    /// <summary>Modules import one another by this prefix, and an import map says where each really is.</summary>
    public const string Prefix = "boss/";

    /// <param name="page">The name of its template and of its first module, in the Pages folder.</param>
    /// <param name="writeData">
    /// Writes JSON, which goes in compressed and in Base64, so that no text in it can end its element.
    /// </param>
    public static string Bundle(string page, string title, Action<Utf8JsonWriter> writeData)
    {
        var head = Task.Run(() => Head(page, title));
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        using (var json = new Utf8JsonWriter(zip))
        {
            writeData(json);
        }

        var data = Convert.ToBase64String(packed.GetBuffer().AsSpan(0, (int)packed.Length));
        return $"""
            {head.GetAwaiter().GetResult()}
            <script type="application/gzip" id="data">{data}</script>
            </body>
            </html>

            """;
    }

    /// <summary>Where a module is among the resources. The libraries are the only one that is built.</summary>
    public static string PathOf(string module) =>
        module == "libraries.js" ? "Pages/built/libraries.js" : $"Pages/{module}";

    /// <summary>A module and all that it imports.</summary>
    public static List<string> ModulesOf(string first)
    {
        List<string> modules = [first];
        for (var i = 0; i < modules.Count; i++)
        {
            if (modules[i] != "libraries.js")
                modules.AddRange([
                    .. Resources
                        .Text(PathOf(modules[i]))
                        .Split($"from \"{Prefix}")
                        .Skip(1)
                        .Select(rest => rest[..rest.IndexOf('"')])
                        .Except(modules),
                ]);
        }

        return modules;
    }

    /// <summary>All that comes before the data. Another core makes it meanwhile.</summary>
    private static string Head(string page, string title)
    {
        var map = ImportMap(page);
        var start = $"import \"{Prefix}{page}.js\";";
        var scripts = $"{Hash(map)} {Hash(start)}";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src data: {scripts}">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <!--
            {Resources.Text("Pages/built/libraries.txt")}-->
            <style>{Resources.Text("Pages/style.css")}</style>
            <script type="importmap">{map}</script>
            <script type="module">{start}</script>
            </head>
            <body>
            {Resources.Text($"Pages/{page}.html")}
            """;
    }

    private static string ImportMap(string page)
    {
        var imports = new JsonObject(
            ModulesOf($"{page}.js")
                .Select(module =>
                    KeyValuePair.Create<string, JsonNode?>(
                        Prefix + module,
                        $"data:text/javascript;base64,{Convert.ToBase64String(Resources.Bytes(PathOf(module)))}"
                    )
                )
        );
        return new JsonObject { ["imports"] = imports }.ToJsonString(
            new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
    }

    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
}
