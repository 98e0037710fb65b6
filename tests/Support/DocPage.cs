using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>A fenced block of a page. Its title, if it has one, names a file that the reader writes.</summary>
internal sealed record DocBlock(string Language, string Title, string Text)
{
    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}

/// <summary>
/// A Markdown page, to be followed as its reader would. A block with <c>title=FILE</c> is written as that file. In an
/// <c>sh</c> block, <c>boss</c> and <c>cat</c> are obeyed; <c>boss</c> must succeed, unless its line ends with <c>#
/// exit code N</c>. A <c>text</c> block is an excerpt of what the <c>sh</c> block before it prints: each of its lines
/// must be found, in order, with <c>…</c> standing for anything and one blank for any number.
/// </summary>
internal sealed partial class DocPage(string path)
{
    private readonly string text = File.ReadAllText(Path.Combine(Repository.Root, path)).ReplaceLineEndings("\n");

    public IEnumerable<DocBlock> Blocks =>
        Fence()
            .Matches(text)
            .Select(match => new DocBlock(
                match.Groups["language"].Value,
                match.Groups["title"].Value,
                match.Groups["text"].Value
            ));

    /// <summary>The files that the page links to or shows.</summary>
    public IEnumerable<string> LinkedFiles =>
        Link()
            .Matches(text)
            .Select(match =>
                Path.GetFullPath(Path.Combine(Repository.Root, Path.GetDirectoryName(path), match.Groups["file"].Value))
            );

    /// <summary>Follows the page from top to bottom, starting in a folder.</summary>
    public void Follow(string folder)
    {
        var printed = "";
        foreach (var block in Blocks)
        {
            if (block.Title.Length > 0)
                File.WriteAllText(Path.Combine(folder, block.Title), block.Text);
            else if (block.Language == "text")
                AssertExcerpt(block, printed);
            else if (block.Language == "sh")
                printed = string.Concat(block.Lines.Select(Obey));
        }

        string Obey(string line) =>
            line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
            {
                ["boss", .. var arguments] => Boss(folder, arguments, line),
                ["cat", var file] => File.ReadAllText(Path.Combine(folder, file)),
                _ => throw new InvalidOperationException($"{path} has a command that cannot be followed: {line}"),
            };
    }

    private static string Boss(string folder, string[] arguments, string line)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Cli).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder,
        };
        start.Environment.Remove(StoreFlags.Variable);
        var result = Tools.Try(start);
        var expected = ExitComment().Match(line) is { Success: true } comment
            ? int.Parse(comment.Groups[1].Value, null)
            : 0;
        Assert.True(result.ExitCode == expected, $"{line}\nexit code {result.ExitCode}\n{result.Out}\n{result.Error}");
        return $"{result.Out}{result.Error}\n";
    }

    private static void AssertExcerpt(DocBlock excerpt, string printed)
    {
        var at = 0;
        foreach (var line in excerpt.Lines)
        {
            var pattern = string.Join(
                @"\s+",
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => Regex.Escape(word).Replace("…", ".*?"))
            );
            var found = new Regex(pattern).Match(printed, at);
            Assert.True(found.Success, $"The page shows\n{line}\nbut the commands before it printed\n{printed}");
            at = found.Index + found.Length;
        }
    }

    [GeneratedRegex(
        @"^```(?<language>\w*)(?: title=(?<title>\S+))?\n(?<text>.*?)^```$",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"# exit code ([0-9]+)$")]
    private static partial Regex ExitComment();
}
