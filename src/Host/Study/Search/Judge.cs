using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>What is wrong with a run.</summary>
internal sealed record Symptom(string Kind, string Text)
{
    /// <summary>The line that the scenario as it is puts out, if this run has another or none.</summary>
    public string? Expected { get; init; }

    public string? Actual { get; init; }
}

/// <summary>Says whether a run is faulty, taking the output of the scenario as it is for the right one.</summary>
internal sealed class Judge(Attempt baseline)
{
    public const string OutputDiffers = "the output differs";
    public const string WrongAnswer = "a wrong answer is typed";
    public const string Hangs = "no progress";
    public const string BrokenInvariant = "an invariant is broken";
    public const string CardsLost = "cards are lost";

    /// <summary>As long as the slowest function takes.</summary>
    private const Micros LastFunction = 300 * Duration.Millisecond;

    /// <summary>The streams that the scenario as it is has not finished when its script ends.</summary>
    public ImmutableHashSet<string> CutOff { get; init; } = [];

    /// <param name="otherDelay">How much later than the baseline it may be, besides by its moves.</param>
    public Symptom? FaultIn(Attempt attempt, Micros otherDelay = 0)
    {
        if (attempt.Failure.StartsWith(InvariantWatch.FailureOpening, StringComparison.Ordinal))
            return new(BrokenInvariant, attempt.Failure);
        if (attempt.Outputs.HasLostCards && !baseline.Outputs.HasLostCards)
            return new(
                CardsLost,
                "the reader's next function came too late, so the cards on their way went to stacker 0"
            );
        if (attempt.Failure.Length == 0 && attempt.Outputs.Hash == baseline.Outputs.Hash)
            return null;

        var streams = baseline
            .Outputs.Streams.Keys.Union(attempt.Outputs.Streams.Keys)
            .Order(StringComparer.Ordinal)
            .ToList();
        if (
            streams.Select(stream => WrongItem(stream, attempt)).FirstOrDefault(fault => fault is not null) is { } wrong
        )
            return wrong;
        if (attempt.Failure.Length > 0)
            return Stalled(attempt, streams);
        var slack = attempt.TotalDelay + otherDelay + LastFunction;
        return streams.Select(stream => MissingItem(stream, attempt, slack)).FirstOrDefault(fault => fault is not null);
    }

    private static string KindFor(string stream) =>
        stream.EndsWith(OutputLog.MessagesSuffix, StringComparison.Ordinal) ? WrongAnswer : OutputDiffers;

    /// <summary>A script that waits in vain has often been given another answer than the one that it expects.</summary>
    private Symptom Stalled(Attempt attempt, List<string> streams)
    {
        const string Opening = "during 'expect ";
        var expected = attempt.Failure.Split(Opening).ElementAtOrDefault(1)?.Split("':")[0].Split(" within ")[0];
        var said = streams
            .Where(stream => KindFor(stream) == WrongAnswer)
            .Select(stream => attempt.Outputs.Streams.GetValueOrDefault(stream));
        var answer = said.FirstOrDefault(last =>
            last?.Line.Split(' ')[0] == expected?.Split(' ')[0] && last is not null
        );
        return attempt == baseline && answer is not null
            ? new(WrongAnswer, attempt.Failure) { Expected = expected, Actual = answer.Line }
            : new(Hangs, attempt.Failure);
    }

    private Symptom? WrongItem(string stream, Attempt attempt)
    {
        if (
            baseline.Outputs.Streams.GetValueOrDefault(stream) is not { } expected
            || attempt.Outputs.Streams.GetValueOrDefault(stream) is not { } actual
        )
            return null;
        var common = Math.Min(expected.Number, actual.Number);
        expected = expected.At(common);
        actual = actual.At(common);
        if (expected.Hash == actual.Hash)
            return null;
        while (expected.Before is { } right && actual.Before is { } wrong && right.Hash != wrong.Hash)
        {
            expected = right;
            actual = wrong;
        }

        return new(KindFor(stream), $"item {expected.Number} of {stream} is not that of the scenario as it is")
        {
            Expected = expected.Line,
            Actual = actual.Line,
        };
    }

    /// <summary>
    /// A script can end while a program is still at work. What came only just before that may be left out, and a
    /// stream that is cut off may have any length, so long as it has not dried up.
    /// </summary>
    private Symptom? MissingItem(string stream, Attempt attempt, Micros slack)
    {
        var expected = baseline.Outputs.Streams.GetValueOrDefault(stream);
        var actual = attempt.Outputs.Streams.GetValueOrDefault(stream);
        if (CutOff.Contains(stream) && actual?.Time >= attempt.End - slack)
            return null;

        var common = Math.Min(expected?.Number ?? 0, actual?.Number ?? 0);
        if (expected?.Number > common && expected.At(common + 1) is var missing && missing.Time < baseline.End - slack)
            return new(KindFor(stream), $"item {missing.Number} of {stream} never comes")
            {
                Expected = missing.Line,
                Actual = "(nothing)",
            };
        if (actual?.Number > common && actual.At(common + 1) is var extra && extra.Time < attempt.End - slack)
            return new(KindFor(stream), $"{stream} has an item {extra.Number} too many")
            {
                Expected = "(nothing)",
                Actual = extra.Line,
            };
        return null;
    }
}
