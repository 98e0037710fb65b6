using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Finds the lines of a script that can never succeed, and those that are probably slips, before it is run.
/// </summary>
internal sealed partial class ScriptCheck(Scenario scenario)
{
    private const string Prompt = "WHATS NEXT";
    private const int MostWarnings = 20;
    private readonly List<string> warnings = [];
    private readonly KnownTexts known = new(ScenarioReader.ProgramsOf(scenario));

    public static string AliasOf(Order.Fetch fetch) => fetch.Sticker[..fetch.Sticker.LastIndexOf('-')];

    /// <exception cref="InputException">A line is bound to fail the run.</exception>
    public IEnumerable<string> Warnings()
    {
        var knowsPrograms = ScenarioReader.KnowsPrograms(scenario);
        var programs = ScenarioReader.ProgramsOf(scenario).ToList();
        var names = programs.Select(program => program.Name).ToHashSet();
        var aliases = programs
            .SelectMany(program => program.Preamble.Assignments)
            .Select(card => card.Alias)
            .ToHashSet();
        var timed = scenario.Script.OfType<Order.At>().ToList();
        var end = timed.Where(at => at.Order is Order.End).Min(at => (Micros?)at.Time);

        // A recording can still be run again, and a run that can end without the line is not bound to fail.
        var isBoundToFail =
            scenario.Source.Files.DiskPaths.Count > 0
            && !scenario.Source.ByHand
            && !timed.Exists(at => at.Order is Order.End or Order.TakeOver);
        foreach (var line in scenario.Script)
        {
            isBoundToFail &= line is not (Order.End or Order.TakeOver);
            switch ((line as Order.At)?.Order ?? line)
            {
                case Order.Expect expect:
                    CheckExpect(expect, isBoundToFail);
                    break;
                case Order.Type type:
                    CheckTyping(type, knowsPrograms ? names : null);
                    break;
                case Order.Fetch fetch when knowsPrograms:
                    CheckSticker(fetch, aliases);
                    break;
            }
        }

        if (!scenario.Source.ByHand)
            CheckTimes(end);
        return warnings.Take(MostWarnings);
    }

    private void Warn(Order order, string cause) => warnings.Add($"{order.Line.Place}: {cause}");

    private void CheckExpect(Order.Expect expect, bool isBoundToFail)
    {
        foreach (var text in expect.Texts)
        {
            var missing = text.FirstOrDefault(character =>
                !CharacterSet.Contains(character) || character == CharacterSet.CarriageReturn
            );
            if (missing != '\0')
            {
                var cause = $"'{text}' can never be typed: {ScriptReader.NoSuchKey(missing, expect.Line.Text)}";
                if (isBoundToFail)
                    throw new InputException(expect.Line.Place, cause);
                Warn(expect, cause);
            }
            else if (text != Prompt && NearPrompt().IsMatch(text))
            {
                Warn(expect, $"the supervisor's question is {Prompt}, with no apostrophe or question mark");
            }
            else if (Joining().Match(text).Groups["word"].Value is { Length: > 0 } word && !known.IsWritten(word))
            {
                Warn(expect, $"{word} is taken as text to wait for; write: expect A and B within 30s");
            }
        }

        if (ScriptComments.HasForeign(expect.Line.Text))
            Warn(expect, "all of this line is taken as text to wait for; a comment starts with # and a blank");
    }

    private void CheckTyping(Order.Type type, HashSet<string>? programs)
    {
        if (ScriptComments.Doubtful(type.Line.Text) is { } tail)
            Warn(type, $"'{tail}' is typed with the message; a comment starts with # and a blank");
        if (type is { Whole: true, Text: ['\'', ..] })
            Warn(type, "the apostrophes are typed with the message, which needs no quotes");

        if (programs is null || type is not { Whole: true, Text: ['R', 'S', .. var message] })
            return;
        if (SucoMessage.Parse(message) is SucoMessage.Call { Name: { Length: > 0 } name } && !programs.Contains(name))
            Warn(type, $"no program on the system tape is called {name}{Suggestion.For(name, programs)}");
    }

    private void CheckSticker(Order.Fetch fetch, HashSet<string> aliases)
    {
        // A program that has the alias may write such a reel during the run.
        var sticker = fetch.Sticker;
        if (!scenario.Reels.ContainsKey(sticker) && !aliases.Contains(AliasOf(fetch)))
            Warn(fetch, $"no reel will have the sticker {sticker}{Suggestion.For(sticker, scenario.Reels.Keys)}");
    }

    private void CheckTimes(Micros? end)
    {
        var last = end ?? scenario.Limit;
        var reason = end is null
            ? $"the limit is {Duration.Describe(last)}"
            : $"the run ends at {Duration.Clock(last)}";
        if (scenario.Script.OfType<Order.At>().FirstOrDefault(at => at.Time > last) is { } late)
            Warn(late, $"this line will never be done, because {reason}");

        var followed = scenario.Script.Where(order => order is not Order.At).ToList();
        Micros waited = 0;
        foreach (var (i, order) in followed.Index())
        {
            waited += (order as Order.Wait)?.Time ?? 0;
            if (end is null && waited > last)
                Warn(order, $"this wait can never end, because {reason}");
            if (order is Order.End && i + 1 < followed.Count)
                Warn(followed[i + 1], "this line comes after 'end', so it will never be done");
            if (waited > last || order is Order.End or Order.TakeOver)
                return;
        }
    }

    [GeneratedRegex("^WHAT(?:'?S| IS)? NEXT[?]?$")]
    private static partial Regex NearPrompt();

    [GeneratedRegex(" (?<word>AND) | (?<word>WITHIN)( |$)")]
    private static partial Regex Joining();
}
