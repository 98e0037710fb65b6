namespace BossActors.Host.Study;

/// <summary>Finds the delays of a move that put it just before an access to a shared word.</summary>
internal sealed class OpeningFinder
{
    private const int MostOpenings = 256;
    private const int MostNoted = 8 * MostOpenings;

    /// <summary>When each instruction first touches each word during the wait. Which are shared shows only later.</summary>
    private readonly Dictionary<(Address At, Address Word), Micros> firsts = [];
    private readonly TracedRun run;
    private readonly Move move;
    private readonly Cpu cpu;

    public OpeningFinder(TracedRun run, Move move)
    {
        this.run = run;
        this.move = move;
        cpu = run.Simulation.Machine.Cpu;
        run.Tracer.Touched += touch => Note(touch.At, touch.Address);
        run.Simulation.Events.Due += NoticeHandler;
    }

    /// <summary>Ask once the run has ended.</summary>
    public ImmutableArray<Micros> Found =>
        [
            .. firsts
                .Where(first => run.Conflicts.IsShared(first.Key.Word))
                .OrderBy(first => first.Value)
                .DistinctBy(first => first.Key.At)
                .Select(first => first.Value)
                .Take(MostOpenings),
        ];

    /// <summary>A program shares its registers and its counter with its own handler, so every instruction counts.</summary>
    private void NoticeHandler(Landing landing)
    {
        if (landing.Id == move.Line.Of && OwnHandler.IsInPlace(run.Simulation.Machine.Core))
            run.Simulation.Events.Stepping += () => Note(cpu.Counter, Core.InputOutputCell);
    }

    private void Note(Address at, Address word)
    {
        var delay = cpu.Now - move.Due;
        if (at > 0 && delay >= 0 && delay <= move.Line.Time && firsts.Count < MostNoted)
            firsts.TryAdd((at, word), delay - (delay % InstructionSet.Cycle));
    }
}
