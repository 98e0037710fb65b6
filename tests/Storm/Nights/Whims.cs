namespace BossActors.Tests.Storm;

/// <summary>Chooses what the operator does unasked.</summary>
internal sealed class Whims(Dice dice, Targets targets)
{
    private const int Sorts = 26;
    private const string JobCue = "BEGINS|RERUN POINT|POST|MOUNT";
    private const string TroubleCue = "ERROR|NOT READY|FAULT|NO RING";
    private const string SymbiontCue = @"^S\d GO|CHECK|DONE";
    private const string AnyCue = ".";

    private readonly int habit = dice.Between(1, Sorts);

    /// <summary>Half of a night's whims are of one sort, so that restarts meet restarts.</summary>
    public Whim Next() => OfSort(dice.Percent(50) ? habit : dice.Between(1, Sorts));

    public Whim AnswerTo(Mishap mishap) => new(mishap.Cue, Skips: 0, Delay(), mishap.Answer);

    /// <summary>The system tape's, the dump tape's, a job's, a symbiont's, or no entry at all.</summary>
    public int StrayEntry() =>
        dice.OneOf(0, Targets.DumpEntry, 18, targets.JobEntry(), targets.JobEntry(), targets.Symbiont().Entry);

    private Whim OfSort(int sort) =>
        sort switch
        {
            <= 3 => After(JobCue, 12, $"type {Restart()}"),
            4 => After(@"POST NEW\d-02|RERUN FROM|EOJ|DONE", 2, $"type {Restart()}"),
            5 => After("RERUN POINT", 3, $"type {Restart()}"),
            <= 7 => After(TroubleCue, 4, dice.OneOf("type RT", $"type RT {Whim.Unit}")),
            <= 9 => After(SymbiontCue, 3, ToSymbiont()),
            10 => After(SymbiontCue, 3, $"type {dice.OneOf(targets.Symbiont().Kill, JobCall(), Restart(), "RT")}"),
            <= 12 => After(JobCue, 8, $"type {targets.Symbiont().Call}"),
            13 => After("^MOUNT", 4, Whim.Mount),
            14 => After(JobCue, 8, $"type {BadCall()}", Patch()),
            15 => After(JobCue, 8, $"type {BadCall()}", $"type {JobCall()}"),
            16 => After("EOJ|WHATS NEXT|BEGINS", 2, "type LI TPSWICH", $"type {OffLine()}"),
            17 => After($"{JobCue}|{SymbiontCue}", 12, ChangeReel()),
            _ => After(AnyCue, 45, AnyMove()),
        };

    private Whim After(string cue, int mostSkips, params ImmutableArray<string> lines) =>
        new(cue, dice.Between(0, mostSkips), Delay(), lines);

    private Micros Delay() => dice.Milliseconds(1, dice.OneOf(300, 4000));

    private string AnyMove() =>
        dice.Between(1, 16) switch
        {
            1 => $"type {dice.OneOf("GO", "G")}",
            2 => "press STOP",
            3 => $"type {dice.OneOf("RT", $"RT {targets.BusyUnit():00}")}",
            4 => $"type {Restart()}",
            5 or 6 => $"type {BadCall()}",
            7 => $"type {JobCall()}",
            8 => "type RS KILL 2 CALL 0",
            9 => $"type {targets.Symbiont().Kill}",
            10 => Patch(),
            11 => $"type {OffLine()}",
            12 => Whim.Mount,
            13 => $"ready {dice.OneOf("reader", "punch", "printer", Whim.Unit)}",
            14 => ToSymbiont(),
            _ => $"type {dice.OneOf("RS", "RS KILL", "RS RERUM", "RS 99 ON", "S9 GO", "QQ", "LO 9", "RX JOBX", "C")}",
        };

    private string ChangeReel() =>
        dice.Percent(80) ? $"mount {targets.BusyUnit()} blank" : $"dismount {targets.BusyUnit()}";

    private string Restart() =>
        dice.OneOf("RS RERUN", "RS RERUN", "RS RERUN", "RS RERUN 1", "RS RERUN 2", "RS RERUN 9", "RS RERUN 1 01");

    private string JobCall() => $"RS KILL {dice.OneOf(0, 2)} CALL {targets.Job().Name} 2";

    private string BadCall() =>
        dice.OneOf(
            "RS KILL 0 CALL JOBX 2",
            "RS KILL 2 CALL JOBX 2",
            "RS KILL 0 CALL TAPEPRINT 7",
            "RS KILL 0 CALL TAPEPRT 7",
            "RS KILL 0 CALL CARDTAP 5",
            "RS KILL 0 CALL TAPEPRNT 2",
            "RS KILL 0 CALL JOB1 7",
            "RS KILL 2,9 CALL 0",
            $"RS KILL {targets.Symbiont().Channel} CALL JOBX 8"
        );

    private string ToSymbiont() => dice.Percent(80) ? $"type {targets.Symbiont().Go}" : "type S5 SKIP";

    private string OffLine() =>
        dice.Percent(75)
            ? $"RS {targets.BusyUnit():00} OFF USE {dice.OneOf(13, 14, 15, targets.JobEntry()):00}"
            : $"RS {targets.JobEntry():00} ON";

    private string Patch()
    {
        var word = DataReel.WordOf($"P{dice.Between(100, 999)}");
        return $"type LO {Whim.Mark} {Convert.ToString(word, 8).PadLeft(8, '0')}";
    }
}
