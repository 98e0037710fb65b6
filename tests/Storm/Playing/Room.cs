using System.Text;
using Akka.Actor;

namespace BossActors.Tests.Storm;

/// <summary>
/// A running night, as a person in the room has it. Each thing done becomes a timed line, so that the script alone
/// makes the same run again. This is the only part of the storm that touches the simulation.
/// </summary>
internal sealed class Room : IRunObserver, IDisposable
{
    private readonly InputFiles files = new(diskGeneration: null);
    private readonly Queue<TypedLine> unread = [];
    private readonly List<LogLine> log = [];
    private readonly List<string> script = [];
    private readonly Simulation simulation;
    private readonly Micros characterTime;
    private Micros lastLineTime;
    private Micros lastMoveTime;

    public Room(Night night, int model, ActorSystem actors)
    {
        foreach (var (name, content) in NightFiles.Of(night, ["at 8h end"]))
            files.Add(0, name, content);
        var scenario = Scenario.Read(ScenarioSource.Of(NightFiles.ScenarioName, [], files), model);
        simulation = new(actors, scenario, null, this);
        characterTime = Duration.Second / night.Tempo.CharactersPerSecond;
    }

    public Micros Now => simulation.Now;

    public IReadOnlyList<LogLine> Log => log;

    /// <summary>The script of all that has been done, ending now.</summary>
    public ImmutableArray<string> Script => [.. script, $"at {NextMillisecond}ms end"];

    /// <summary>When the last line was typed, or the last thing done.</summary>
    public Micros QuietSince => Math.Max(lastLineTime, lastMoveTime);

    /// <summary>Whether a line is half typed, by the machine or by a person.</summary>
    public bool TypewriterIsBusy => simulation.Machine.Console.IsTyping || simulation.Operator.IsTyping;

    private long NextMillisecond => (Now / Duration.Millisecond) + 1;

    /// <summary>Does a line of the operator's script at the next millisecond.</summary>
    public void Do(string line)
    {
        lastMoveTime = NextMillisecond * Duration.Millisecond;
        script.Add($"at {NextMillisecond}ms {line}");
        var order = OutsideEvent.Parse(line, simulation.Scenario, files, warning => Assert.Fail(warning));
        simulation.Operator.Schedule(new(lastMoveTime, order));
    }

    /// <summary>Lets time pass until an instant. If a line is typed first, it stops and returns the line.</summary>
    public async Task<LogLine> NextLine(Micros until)
    {
        while (unread.Count == 0 && Now < until && !simulation.IsOver)
            await simulation.RunUntil(until);
        if (simulation.IsOver)
            throw new InvalidOperationException($"The run ended: {simulation.Operator.Failure}");
        if (!unread.TryDequeue(out var typed))
            return null;

        var text = typed.Text.Trim();
        var afterSilence = typed.Time - lastLineTime > (typed.Text.Length + 4) * characterTime * 11 / 10;
        var claimsWork = !typed.ByOperator && Patterns.Of("^EOJ JOB| DONE ").IsMatch(text);
        lastLineTime = typed.Time;
        log.Add(new(typed.Time, text, typed.ByOperator, afterSilence, claimsWork ? await Look() : null));
        return log[^1];
    }

    public async Task<Output> Look()
    {
        var reels = RunFiles
            .Reels(simulation, await simulation.Save())
            .Select(reel => new DataReel(Path.GetFileNameWithoutExtension(reel.Name), reel.Content.ToArray()));
        return new(Lines(Paper.Printer), Lines(Paper.Punch), [.. reels]);
    }

    public void Attach(Simulation watched) => watched.Events.Typed += Typed;

    private void Typed(TypedLine line)
    {
        if (line.Text.Length == 0)
            return;
        unread.Enqueue(line);
        simulation.Machine.Pause();
    }

    public void Dispose() => simulation.Dispose();

    private ImmutableArray<string> Lines(Paper paper)
    {
        var text = Encoding.UTF8.GetString(simulation.Paper(paper).ToArray());
        return [.. text.Split('\n')[..^1].Select(line => line.Trim('\f', ' '))];
    }
}
