using System.Text;
using Akka.Actor;

namespace BossActors.Tests;

/// <summary>Builds a scenario in memory and runs it on the whole machine, actors and all.</summary>
internal sealed class Bench
{
    public const string Boot = "press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\n";

    public static readonly ActorSystem Actors = ActorSystems.Create(threads: 2);

    private readonly InputFiles files = new(diskGeneration: 0);
    private readonly List<string> programs = [];
    private readonly List<string> settings = ["limit = 1h"];

    /// <summary>The script that boots, and calls a principal program.</summary>
    public static string Call(string name) => $"{Boot}type RS KILL 0 CALL {name} 2\n";

    /// <summary>Runs an example, with <c>--set</c> flags.</summary>
    public static Task<BenchRun> Example(string name, params string[] overrides) =>
        BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(Repository.Example(name), overrides)));

    public Bench Program(string name, string source)
    {
        programs.Add($"\"{name}.utm\"");
        return File($"{name}.utm", source);
    }

    public Bench Deck(IEnumerable<string> cards) =>
        File("deck.txt", string.Concat(cards.Select(card => card + "\n"))).Set("reader.deck = deck.txt");

    public Bench File(string name, string text) => File(name, Encoding.UTF8.GetBytes(text));

    public Bench File(string name, byte[] content)
    {
        files.Add(0, name, content);
        return this;
    }

    /// <summary>Adds lines to the scenario file.</summary>
    public Bench Set(string hocon)
    {
        settings.Add(hocon);
        return this;
    }

    public Scenario Build(string script)
    {
        File("script.txt", script);
        File(
            "bench.conf",
            $"programs = [{string.Join(", ", programs)}]\noperator.file = script.txt\n{string.Join('\n', settings)}\n"
        );
        return Scenario.Read(ScenarioSource.Of("bench.conf", [], files));
    }

    /// <summary>Runs a script, which must get to its end.</summary>
    public async Task<BenchRun> Run(string script, params IRunObserver[] observers)
    {
        var run = await Try(script, observers);
        Assert.True(
            run.Simulation.Operator.Outcome == Outcome.Done,
            $"{run.Simulation.Operator.Failure}\n{run.Text(Paper.Typewriter)}"
        );
        return run;
    }

    public Task<BenchRun> Try(string script, params IRunObserver[] observers) => BenchRun.Of(Build(script), observers);
}

/// <summary>A run that has ended, to be looked at.</summary>
internal sealed class BenchRun : IRunObserver
{
    public Simulation Simulation { get; private set; }

    public Snapshot End { get; private set; }

    /// <summary>Every line on the typewriter, the operator's included.</summary>
    public List<TypedLine> Log { get; } = [];

    /// <summary>Every function that ended, other than the typewriter's, in order.</summary>
    public List<(FunctionSpecification Function, Interrupt Interrupt)> Functions { get; } = [];

    public Core Core => Simulation.Machine.Core;

    public string Digest => Processor.Digest.Format(Simulation.Machine.DigestNow);

    /// <summary>The lines that the machine typed.</summary>
    public List<string> Messages =>
        [.. Log.Where(line => !line.ByOperator && line.Text.Length > 0).Select(line => line.Text)];

    public string[] Printed => Text(Paper.Printer).Split('\n')[..^1];

    public string[] Punched => Text(Paper.Punch).Split('\n')[..^1];

    public Summary Summary => Summary.Of("", Simulation, End, new(default, Simulation.Machine.SkippedInstructions));

    /// <summary>The reels that were written, by the names of their output files.</summary>
    public Dictionary<string, byte[]> Reels =>
        RunFiles.Reels(Simulation, End).ToDictionary(reel => reel.Name, reel => reel.Content.ToArray());

    public static async Task<BenchRun> Of(Scenario scenario, IRunObserver[] observers = null, ActorSystem actors = null)
    {
        var run = new BenchRun();
        using var simulation = run.Simulation = new(actors ?? Bench.Actors, scenario, null, [run, .. observers ?? []]);
        await simulation.RunThrough();
        run.End = await simulation.Save();
        return run;
    }

    public string Text(Paper paper) => Encoding.UTF8.GetString(Simulation.Paper(paper).ToArray());

    /// <summary>Where a label is, allowing for a symbiont having been moved.</summary>
    public int Address(string program, string label)
    {
        var resident = Simulation.Boss.Residents.FirstOrDefault(known => known.Name == program);
        return Simulation.Scenario.Programs.Single(file => file.Name == program).Code.Labels[label]
            + (resident is null ? 0 : resident.First - resident.AssembledAt);
    }

    public Word Word(string program, string label, int offset = 0) => Core[Address(program, label) + offset];

    public void Attach(Simulation simulation)
    {
        simulation.Events.Finished += Finished;
        simulation.Events.Typed += Typed;
    }

    private void Typed(TypedLine line) => Log.Add(line);

    private void Finished(Interrupt interrupt, Word specification)
    {
        if (interrupt.Ticket.Channel != ChannelNumber.Typewriter)
            Functions.Add((new(specification), interrupt with { Words = [] }));
    }
}
