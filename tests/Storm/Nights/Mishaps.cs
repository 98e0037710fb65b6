namespace BossActors.Tests.Storm;

/// <summary>A fault of a device, and a hasty answer that the operator may give before the attendant comes.</summary>
/// <param name="Fault">An entry of the scenario's <c>faults</c>.</param>
internal sealed record Mishap(string Fault, string Cue, params ImmutableArray<string> Answer);

/// <summary>Chooses the faults of a night's devices.</summary>
internal sealed class Mishaps(Dice dice, Targets targets)
{
    public Mishap Next() =>
        dice.Between(1, 16) switch
        {
            1 => AtBoot(),
            2 => new($"kind = {TapeError()}, rate = 0.04", "ERROR", "type RT"),
            3 => EndOfTape(targets.BusyUnit()),
            4 => EndOfTape(Symbiont.Reader.Entry),
            5 => OnTape(unit: 0, nth: dice.Between(10, 80)),
            <= 9 => OnTape(targets.BusyUnit(), nth: dice.Between(1, 5)),
            <= 11 => OnTape(targets.Symbiont().Entry, nth: dice.Between(1, 3)),
            _ => OnPaper(targets.PaperSymbiont()),
        };

    private Mishap AtBoot() =>
        new(
            $"kind = tape-read-error, unit = 0, nth = {dice.Between(1, 4)}, times = {dice.Between(1, 3)}",
            "00 READ ERROR",
            "type RT"
        );

    private Mishap EndOfTape(int unit)
    {
        var go = $"type {Symbiont.Reader.Go}";
        var answer = dice.OneOf<ImmutableArray<string>>([go], [Whim.Mount], [Whim.Mount, go]);
        return new($"kind = tape-end, unit = {unit}, nth = {dice.Between(1, 4)}", "END OF REEL", answer);
    }

    private Mishap OnTape(int unit, int nth)
    {
        // Some errors pass in silence, some are typed and then pass, and some last long enough for RT.
        var kind = dice.Percent(55)
            ? $"{TapeError()}, times = {dice.OneOf(2, 8, 30, 60)}"
            : dice.OneOf("tape-fault", "tape-not-ready", "tape-no-ring");
        var answer = dice.OneOf("type RT", "type RT", $"type RT {unit:00}", $"ready {unit}", "type RS RERUN");
        return new($"kind = {kind}, unit = {unit}, nth = {nth}", $@"^{unit:00} (\w+ ERROR|FAULT|NO)", answer);
    }

    private Mishap OnPaper(Symbiont symbiont)
    {
        var kind = symbiont.Device switch
        {
            "reader" => dice.OneOf("error", "jam", "overrun"),
            "punch" => dice.OneOf("error", "jam"),
            _ => dice.OneOf("error", "fault"),
        };
        var go = $"type {symbiont.Go}";
        var ready = $"ready {symbiont.Device}";
        var answer = dice.OneOf<ImmutableArray<string>>([go], [go], [ready], [ready, go], [$"type {symbiont.Kill}"]);
        var fault = $"kind = {symbiont.Device}-{kind}, nth = {dice.Between(1, 12)}, times = {dice.OneOf(1, 1, 2)}";
        return new(fault, $"{symbiont.Name} CHECK", answer);
    }

    private string TapeError() => dice.OneOf("tape-read-error", "tape-write-error");
}
