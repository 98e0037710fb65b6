#:property PublishAot=false

// Builds the downloads: for each system, an archive of boss with the .NET runtime, so that nothing need be installed.
using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;

const string Usage = "dotnet run scripts/downloads.cs -- [SYSTEM]... [--out DIR] [--no-precompile]";
string[] known = ["linux-x64", "linux-arm64", "win-x64", "win-arm64", "osx-x64", "osx-arm64"];

List<string> systems = [];
var output = Path.Combine(Checkout.Root, "packages");
var precompile = true;
for (var i = 0; i < args.Length; i++)
{
    if (known.Contains(args[i]))
        systems.Add(args[i]);
    else if (args[i] == "--no-precompile")
        precompile = false;
    else if (args[i] == "--out" && i + 1 < args.Length)
        output = args[++i];
    else
    {
        Console.Error.WriteLine($"'{args[i]}' is not understood. Usage: {Usage}");
        Console.Error.WriteLine($"The systems are {string.Join(", ", known)}.");
        return 2;
    }
}

List<string> results = [];
var code = 0;
foreach (var system in systems.Count > 0 ? systems.Distinct() : known)
{
    Console.Error.WriteLine($"Building for {system}...");
    try
    {
        results.Add($"{system, -12} {new Download(system).Build(output, precompile)}");
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException)
    {
        results.Add($"{system, -12} NOT BUILT: {error.Message}");
        code = 1;
    }
}

results.ForEach(Console.WriteLine);
return code;

internal static class Checkout
{
    public static string Root { get; } =
        Path.GetFullPath(Path.Combine((string)AppContext.GetData("EntryPointFileDirectoryPath")!, ".."));

    /// <summary>Apart from each project's own, so that what was restored for everyday builds stays as it is.</summary>
    public static string Work { get; } = Path.Combine(Root, "obj", "downloads");

    public static string Version { get; } =
        XDocument.Load(Path.Combine(Root, "Directory.Build.props")).Descendants("Version").Single().Value;
}

/// <summary>
/// One system's download. It is a whole folder, neither trimmed nor a single file: a user's policy is compiled against
/// one of its assemblies, and may use any part of .NET.
/// </summary>
internal sealed class Download(string system)
{
    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const UnixFileMode Runnable =
        Readable | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private string Name => $"boss-{Checkout.Version}-{system}";

    private string Folder => Path.Combine(Checkout.Work, Name);

    private bool IsForWindows => system.StartsWith("win", StringComparison.Ordinal);

    /// <returns>What was built.</returns>
    public string Build(string output, bool precompile)
    {
        var failure = Publish(precompile);
        var lacksCompiler = failure?.Contains("Crossgen2", StringComparison.OrdinalIgnoreCase) == true;
        if (lacksCompiler)
            failure = Publish(precompile: false);
        if (failure is not null)
            throw new IOException(failure);
        if (Directory.GetFiles(Folder, "*e_sqlite3.*").All(file => file.Contains("SQLitePCLRaw")))
            throw new IOException("SQLite's package has no library for this system");

        File.WriteAllText(Path.Combine(Folder, "THIRD-PARTY-NOTICES.txt"), Notices.Of(Folder));
        File.Copy(Path.Combine(Checkout.Root, "scripts", "download-readme.txt"), Path.Combine(Folder, "README.txt"));
        var archive = Pack(output);
        Directory.Delete(Folder, recursive: true);

        var remark = lacksCompiler ? "; it starts more slowly, since the ReadyToRun compiler could not be had" : "";
        return $"{archive} ({new FileInfo(archive).Length / 1e6:0} MB){remark}";
    }

    /// <returns>The first error, or null if there was none.</returns>
    private string? Publish(bool precompile)
    {
        if (Directory.Exists(Folder))
            Directory.Delete(Folder, recursive: true);
        string[] arguments =
        [
            "publish",
            Path.Combine(Checkout.Root, "src", "Host"),
            "--self-contained",
            "--disable-build-servers",
            $"--runtime={system}",
            $"--artifacts-path={Checkout.Work}",
            $"--output={Folder}",
            $"-p:PublishReadyToRun={precompile}",
            "-p:RunAnalyzers=false",
            "-p:PublishDocumentationFile=false",
            "-p:PublishReferencesDocumentationFiles=false",
        ];
        using var dotnet = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var said = dotnet.StandardOutput.ReadToEnd();
        dotnet.WaitForExit();
        if (dotnet.ExitCode == 0)
            return null;

        Console.Error.Write(said);
        var error = said.Split('\n').FirstOrDefault(line => line.Contains(": error "));
        return error?.Split(": error ")[1].Trim() ?? $"dotnet publish ended with {dotnet.ExitCode}";
    }

    private string Pack(string output)
    {
        var archive = Path.Combine(output, Name + (IsForWindows ? ".zip" : ".tar.gz"));
        var partial = $"{archive}.part";
        Directory.CreateDirectory(output);
        using (var file = File.Create(partial))
        {
            if (IsForWindows)
                ZipFile.CreateFromDirectory(Folder, file, CompressionLevel.Optimal, includeBaseDirectory: true);
            else
                WriteTar(file);
        }

        File.Move(partial, archive, overwrite: true);
        return archive;
    }

    /// <summary>The rights are set here, since the system that builds it may have none to copy.</summary>
    private void WriteTar(Stream file)
    {
        using var packed = new GZipStream(file, CompressionLevel.Optimal);
        using var tar = new TarWriter(packed);
        foreach (var path in Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            var name = Path.GetRelativePath(Checkout.Work, path).Replace('\\', '/');
            using var content = File.OpenRead(path);
            var entry = new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = content };
            entry.Mode = Path.HasExtension(path) ? Readable : Runnable;
            tar.WriteEntry(entry);
        }
    }
}

/// <summary>The copyrights and licences of all that a download holds of other people's work.</summary>
internal static class Notices
{
    private static readonly string Rule = new('=', 80);

    public static string Of(string published)
    {
        OrderedDictionary<string, List<string>> usersOfTerms = [];
        foreach (var folder in PackagesIn(published))
        {
            var about = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single());
            var title = $"{Field(about, "id")} {Field(about, "version")}";
            var owner = Field(about, "copyright") ?? $"Copyright {Field(about, "authors")}";
            foreach (var terms in TermsOf(folder, Field(about, "license"), title))
            {
                usersOfTerms.TryAdd(terms, []);
                usersOfTerms[terms].Add($"{title}. {owner}");
            }
        }

        var pages = File.ReadAllText(Path.Combine(Checkout.Root, "src", "Host", "Pages", "built", "libraries.txt"));
        usersOfTerms[pages] = ["The JavaScript libraries in the pages"];
        var sections = usersOfTerms.Select(each =>
            $"\n{Rule}\n{string.Join('\n', each.Value)}\n{Rule}\n\n{each.Key}\n"
        );
        return $"BossActors comes with these libraries, under the terms that follow their names.\n{string.Concat(sections)}";
    }

    /// <summary>The folder of each package that the program needs in order to run, the runtime's among them.</summary>
    private static IEnumerable<string> PackagesIn(string published)
    {
        var restored = Json(Path.Combine(Checkout.Work, "obj", "Host", "project.assets.json"));
        var caches = restored["packageFolders"]!.AsObject().Select(cache => cache.Key).ToList();
        foreach (var (name, library) in Json(Path.Combine(published, "boss.deps.json"))["libraries"]!.AsObject())
        {
            if ((string?)library!["type"] is "project" or "reference")
                continue;
            var path = name.Replace("runtimepack.", "").ToLowerInvariant();
            yield return caches.Select(cache => Path.Combine(cache, path)).FirstOrDefault(Directory.Exists)
                ?? throw new IOException($"the package {name} is not among those restored, so its licence is unknown");
        }
    }

    /// <summary>The package's own files of terms and, if no licence is among them, the standard one that it names.</summary>
    private static List<string> TermsOf(string folder, string? licence, string title)
    {
        var licences = FilesWith(folder, "license");
        if (licences.Count == 0)
        {
            var standard = (licence ?? "")
                .Split(" OR ")
                .Select(name => Path.Combine(Checkout.Root, "scripts", "licences", $"{name}.txt"))
                .FirstOrDefault(File.Exists);
            licences.Add(standard ?? throw new IOException($"{title} needs '{licence}' in scripts/licences.js"));
        }

        var files = licences.Concat(FilesWith(folder, "notice"));
        return [.. files.Select(file => File.ReadAllText(file).ReplaceLineEndings("\n").Trim()).Distinct()];
    }

    private static List<string> FilesWith(string folder, string word) =>
        [
            .. Directory.GetFiles(
                folder,
                $"*{word}*",
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            ),
        ];

    private static string? Field(XDocument about, string name) =>
        about.Descendants().FirstOrDefault(element => element.Name.LocalName == name)?.Value;

    private static JsonNode Json(string path) => JsonNode.Parse(File.ReadAllText(path))!;
}
