using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A line of an answer, with the instant that it is about if it has one.</summary>
internal readonly record struct TimedLine(string Text, Micros? Time = null);

/// <summary>Puts the origins of a value into lines for people.</summary>
internal sealed class OriginText(OriginAnswer answer)
{
    private const int MostListed = 12;
    private const int MostRuns = 8;

    /// <param name="paths">For how many origins to show the way.</param>
    public IEnumerable<TimedLine> Lines(int paths)
    {
        foreach (var line in answer.Question.Title)
            yield return new(line);
        yield return new("");
        var origins = answer.Origins;
        var listed = Math.Max(paths, MostListed);
        foreach (var origin in origins.Take(listed))
        {
            yield return new(Sentence(origin));
            if (origin is { Kind: OriginKind.Card, Numbers: [var card] })
                yield return new($"  {answer.CardText(card)}");
        }

        if (origins.Count > listed)
            yield return new($"and {origins.Count - listed:N0} more");
        foreach (var origin in origins.Where(origin => origin.Path is not null).Take(paths))
        {
            yield return new("");
            yield return new($"The way back to {Name(origin, origin.Path?.Block)}:");
            foreach (var line in Way(origin.Path?.FromTheEnd() ?? []))
                yield return line;
        }
    }

    /// <summary><c>columns 1-4, 9</c>.</summary>
    private static string Runs(string noun, IReadOnlyList<int> numbers)
    {
        var runs = numbers.Select((number, i) => (number, i)).GroupBy(one => one.number - one.i, one => one.number);
        var texts = runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}").ToList();
        var more = texts.Count > MostRuns ? $" and others, {numbers.Count:N0} in all" : "";
        return $"{noun}{(numbers.Count == 1 ? "" : "s")} {string.Join(", ", texts.Take(MostRuns))}{more}";
    }

    /// <param name="only">One of its cards or blocks.</param>
    private static string Name(Origin origin, int? only = null)
    {
        IReadOnlyList<int> numbers = only is { } one ? [one] : origin.Numbers;
        return origin.Kind switch
        {
            OriginKind.Card => $"{Runs("card", numbers)} of the deck",
            OriginKind.Block => $"{Runs("block", numbers)} of {origin.What}",
            _ => origin.What,
        };
    }

    private static IEnumerable<TimedLine> Way(List<Hop> hops)
    {
        var rows = hops.ConvertAll(Cells);
        var widths = Enumerable.Range(0, rows[0].Length).Select(i => rows.Max(row => row[i].Length)).ToList();
        foreach (var (hop, row) in hops.Zip(rows))
        {
            if (hop.Omitted > 0)
                yield return new($"  ({hop.Omitted:N0} more steps)");
            var text = string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i])));
            yield return new($"  {text}".TrimEnd(), hop.By.Time);
        }
    }

    private static string[] Cells(Hop hop)
    {
        var naming = hop.Naming;
        var from = hop.From is { } source ? $" <- {Name(source, hop)}" : "";
        var times = hop.Times > 1 ? $"  ({hop.Times:N0} times, in a loop)" : "";
        return
        [
            Duration.Instant(hop.By.Time),
            naming.Who(hop.By),
            $"{Name(hop.To, hop)}{from}",
            hop.IsText ? $"'{CharacterSet.Decode(hop.Value)}'" : WordText.Likely(hop.Value),
            $"{naming.SourceOf(hop.By.At)}  {naming.TextOf(hop.By.At)}{times}",
        ];
    }

    private static string Name(Spot spot, Hop hop)
    {
        if (spot.Kind == SpotKind.Register)
            return Register.At(spot).Name;
        if (spot.Kind == SpotKind.Core)
        {
            var label = hop.By.IsOperationalControl ? "" : hop.Naming.LabelOf(spot.Number);
            return label.Length > 0 ? label : Octal.Address(spot.Number);
        }

        var device = new DeviceId(hop.By.Which);
        var item =
            device.IsTape ? "block"
            : device == DeviceId.Printer ? "line"
            : "card";
        return $"word {spot.Number + 1} of {(hop.Block is { } number ? $"{item} {number}" : $"the {item}")}";
    }

    private string Sentence(Origin origin)
    {
        var question = answer.Question;
        var asked = Enumerable.Range(0, question.Parts.Length).Where(i => ((origin.Asked >> i) & 1) != 0);
        var subject = Runs(question.PartName, [.. asked.Select(i => question.FirstPart + i)]);
        var opening = question.Parts.Length == 1 ? "From" : $"{char.ToUpperInvariant(subject[0])}{subject[1..]}: from";
        var parts = origin.Parts.IsEmpty
            ? ""
            : $", {Runs(origin.Kind == OriginKind.Card ? "column" : "word", origin.Parts)}";
        return $"{opening} {Name(origin)}{parts}";
    }
}
