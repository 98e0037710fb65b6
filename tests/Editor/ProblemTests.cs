using System.Text.Json;

namespace BossActors.Tests;

/// <summary>The extension's own code runs the real <c>boss asm</c>, and must understand what it says.</summary>
public sealed class ProblemTests : IDisposable
{
    private const string Script = """
        const [, module, boss, file] = process.argv;
        require(module).assemble(boss, file, new AbortController().signal).then(JSON.stringify).then(console.log);
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Errors_come_at_their_lines_and_the_scenario_s_symbols_are_known()
    {
        scratch.Write("it's $HOME; é/scenario.conf", "programs = [\"-a.utm\"], symbols.TIMES = 3");

        var remarks = Check("it's $HOME; é/-a.utm", "N + TIMES\r\n  + FIRST\r\n\r\n  + SECOND\r\n  END N\r\n");

        Assert.Equal([(2, false), (4, false)], remarks.Select(remark => (remark.Line, remark.IsWarning)));
        Assert.StartsWith("FIRST is not defined", remarks[0].Message);
    }

    [SkippableFact]
    public void A_warning_is_one_and_an_error_of_the_whole_file_has_no_line()
    {
        var warning = Assert.Single(Check("comma.utm", "N + 0\n  + 1,000\n  END N\n"));
        var error = Assert.Single(Check("endless.utm", "N + 0\n"));

        Assert.Equal((2, true), (warning.Line, warning.IsWarning));
        Assert.Equal(new(0, false, "the program has no END line"), error);
    }

    private Remark[] Check(string name, string source)
    {
        var node = Tools.Find("node");
        Tools.Require(node is not null, "Node is not on the PATH.");
        var module = Path.Combine(Repository.Root, "editors", "vscode", "src", "assembler.js");
        var boss = Path.Combine(AppContext.BaseDirectory, "boss");
        var said = Tools.Run(node, "-e", Script, module, boss, scratch.Write(name, source));
        return JsonSerializer.Deserialize<Remark[]>(said, JsonSerializerOptions.Web);
    }

    private sealed record Remark(int Line, bool IsWarning, string Message);
}
