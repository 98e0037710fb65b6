using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>Holds the editor's colours to the assembler. The grammar's patterns mean the same to .NET.</summary>
public sealed class GrammarTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "editors", "vscode");
    private static readonly JsonNode Grammar = Read("syntaxes/utm.tmLanguage.json");

    private static readonly List<(string Name, Regex Pattern)> LineRules =
    [
        .. Grammar["patterns"]
            .AsArray()
            .Select(rule => ((string)rule["include"]).TrimStart('#'))
            .Select(name => (name, new Regex(PatternOf(name)))),
    ];

    [Fact]
    public void Its_mnemonics_are_the_assembler_s() =>
        Assert.Equal(InstructionSet.Operations.Select(row => $"{row.Mnemonic}").Order(), WordsOf("instruction"));

    [Fact]
    public void Its_directives_are_the_assembler_s() => Assert.Equal(Layout.Directives.Order(), WordsOf("directive"));

    [Fact]
    public void Its_tape_assignment_cards_are_the_assembler_s() =>
        Assert.Equal(
            Enum.GetNames<AssignmentOperation>().Select(name => name.ToUpperInvariant()).Order(),
            WordsOf("assignment-card")
        );

    [Fact]
    public void It_reads_every_line_of_the_examples_as_the_assembler_does()
    {
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "examples"), "*.utm", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files.SelectMany(File.ReadLines), AssertReadAlike);
    }

    [Theory]
    [InlineData("start\tla\t8,(1)\t. small letters, and tabs")]
    [InlineData("-5")]
    [InlineData("TEXT +'A . B'")]
    [InlineData("J       J    J")]
    [InlineData("LA 8,X")]
    [InlineData("ALONE   . a label, and nothing else")]
    [InlineData("        LAX  8,X")]
    [InlineData("        .5")]
    [InlineData("      SLJ DUMP")]
    [InlineData("NEWMST    SAVE     4")]
    [InlineData(". OLD  01 DUMP")]
    public void It_reads_an_awkward_line_as_the_assembler_does(string line) => AssertReadAlike(line);

    [Fact]
    public void The_extension_has_the_product_s_version() =>
        Assert.Equal(typeof(Cli).Assembly.GetName().Version.ToString(3), (string)Read("package.json")["version"]);

    private static void AssertReadAlike(string text)
    {
        // An editor takes the rule that matches furthest to the left, and of those the first.
        var (rule, match) = LineRules
            .Select(rule => (rule.Name, Match: rule.Pattern.Match(text)))
            .Where(found => found.Match.Success)
            .OrderBy(found => found.Match.Index)
            .FirstOrDefault(("comment", Match.Empty));

        var line = new SourceLine(new("line"), TextFile.PlainBlanks(text));
        var statement = Statement.Parse(line);
        Assert.Equal(RuleFor(line, statement), rule);
        if (rule.EndsWith("card", StringComparison.Ordinal))
            return;
        Assert.Equal(statement.Label, match.Groups[1].Value.ToUpperInvariant());
        Assert.Equal(statement.Operation, match.Groups[2].Value.ToUpperInvariant());
    }

    private static string RuleFor(SourceLine line, Statement statement) =>
        statement switch
        {
            { Label: "", Operation: "" } => "comment",
            _ when ControlCards.IsControlCard(line) => "control-card",
            _ when AssignmentCard.Parse(line) is not null => "assignment-card",
            { Operation: "" } => "label",
            { Operation: "+" or "-" } => "data",
            _ when Layout.Directives.Contains(statement.Operation) => "directive",
            _ => Layout.IsOperation(statement.Operation) ? "instruction" : "unknown",
        };

    private static IEnumerable<string> WordsOf(string rule) =>
        Regex.Match(PatternOf(rule), @"[A-Z]+(\|[A-Z]+)+").Value.Split('|').Order();

    private static string PatternOf(string rule) =>
        (string)(Grammar["repository"][rule]["begin"] ?? Grammar["repository"][rule]["match"]);

    private static JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, file)));
}
