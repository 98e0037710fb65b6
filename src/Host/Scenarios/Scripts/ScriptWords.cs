using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads what follows the verb on one line of a script: times, units, keys, messages and faults.</summary>
/// <param name="line">The whole line, in which an error looks for its likely cause.</param>
internal sealed partial class ScriptWords(Origin origin, string line)
{
    public Origin Origin => origin;

    /// <summary>A text without the quotes around it, straight or curly, single or double.</summary>
    public static string Unquoted(string text)
    {
        if (text is not [var first, .. var inner, var last] || string.IsNullOrWhiteSpace(inner))
            return text;

        Func<char, bool> isQuote = Lookalikes.IsDoubleQuote(first)
            ? Lookalikes.IsDoubleQuote
            : Lookalikes.IsSingleQuote;
        return isQuote(first) && isQuote(last) && !inner.Any(isQuote) ? inner : text;
    }

    public InputException Error(string cause)
    {
        var advice = ScriptComments.HasForeign(line) ? "; a comment starts with #" : Lookalikes.AdviceOn(line);
        return new(origin.Place, advice.Length == 0 ? cause : cause.Split(Suggestion.Opening)[0] + advice);
    }

    public InputException NotAVerb(string verb)
    {
        var cause = $"'{verb}' is not one of the operator's verbs";
        if (
            verb is ['/' or ';' or '.' or '*' or '%', ..] or ['-', '-', ..]
            || verb.Equals("rem", StringComparison.OrdinalIgnoreCase)
        )
            return new(origin.Place, $"{cause}; a comment starts with #");
        if (ScriptReader.Keys.ContainsKey(verb.ToUpperInvariant()))
            return Error($"{cause}; for a key, write: press {line}");
        if (TypeIn().IsMatch(verb))
            return Error($"{cause}; for a message, write: type {line}");
        return Error(cause + Suggestion.For(verb, ScriptReader.Verbs));
    }

    public Micros Time(string span) =>
        Duration.Parse(span) ?? throw Error($"'{span}' is not a time such as 250ms, 1.5s, 20m or 8h");

    public int Unit(string unit) =>
        Octal.ParseDecimal(unit) is { } number and < DeviceId.TapeUnits
            ? number
            : throw Error($"'{unit}' is not a tape unit from 0 to 15");

    public PanelKey Key(string name)
    {
        var keys = ScriptReader.Keys;
        return keys.TryGetValue(Unquoted(name).ToUpperInvariant(), out var key)
            ? key
            : throw NotAmong("keys", name, keys.Keys);
    }

    public DeviceId Device(string verb, string written)
    {
        var name = written.ToLowerInvariant().Replace(" ", "", StringComparison.Ordinal);
        if (DeviceTypes.Find(name) is { IsAdded: false } named)
            return named;
        return char.IsAsciiDigit(name[0])
            ? new(Unit(name))
            : throw Error($"'{verb}' takes reader, punch, printer or the number of a tape unit");
    }

    /// <summary>
    /// What is to be typed, in capitals. The typewriter has apostrophes, so only other quotes are taken off.
    /// </summary>
    public string Message(string text)
    {
        var message = (text[0] == '\'' ? text : Unquoted(text)).ToUpperInvariant();
        if (message.Where(character => !CharacterSet.Contains(character)).ToList() is [var missing, ..])
            throw new InputException(origin.Place, ScriptReader.NoSuchKey(missing, line));
        return message.Length <= Typing.LongestTypeIn
            ? message
            : throw Error($"a message has at most {Typing.LongestTypeIn} characters");
    }

    public Order.Expect Expect(string rest, KnownTexts known)
    {
        var match = Expectation().Match(rest);
        if (!match.Success)
            throw Error("'expect' takes one line of text");

        var text = match.Groups["text"].Value;
        Micros? within = match.Groups["time"].Success ? Time(match.Groups["time"].Value) : null;
        if (
            within is null
            && AnyWithin().Match(text) is { Success: true } other
            && Duration.Parse(other.Groups["time"].Value) is { } time and > 0
        )
        {
            text = text[..other.Index];
            within = time;
        }

        // Within quotes, "and" is part of the text.
        text = text.Trim();
        var texts =
            text[0] != '\'' && Unquoted(text) != text ? [text] : text.Split(" and ", StringSplitOptions.TrimEntries);
        return new([.. texts.Select(Meant).Select(TypedText.Normalize)], within);

        // The typewriter has apostrophes, so they are waited for if the machine seems able to type them.
        string Meant(string part) =>
            part is ['\'', .., '\''] && (known.IsWritten("'") || known.IsAnywhere(part.ToUpperInvariant()))
                ? part
                : Unquoted(part);
    }

    public Order.Inject Fault(string rest)
    {
        var words = rest.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var name = words[0];
        var kinds = HardwareReader.FaultKinds;
        if (!kinds.TryGetValue(name, out var kind))
            throw NotAmong("faults", name, kinds.Keys);

        return (kind, words[1..]) switch
        {
            (<= FaultKind.TapeEnd, [var unit]) => new(new(kind), new(Unit(unit))),
            (<= FaultKind.TapeEnd, _) => throw Error($"a {name} takes the number of a tape unit"),
            (FaultKind.ProcessorError, [var text])
                when Octal.Parse(text) is { } code && HardwareReader.ProcessorErrors.Contains(code) => new(
                new(kind) { Code = code },
                null
            ),
            (FaultKind.ProcessorError, _) => throw Error(
                "a processor-error takes an indicator of manual VI.B, in octal: 1 to 17, 20, 40 or 100"
            ),
            (_, [_, ..]) => throw Error($"a {name} takes nothing after it"),
            (FaultKind.ClockFailure, _) => new(new(kind), null),
            _ => new(new(kind), Device("fault", name.Split('-')[0])),
        };
    }

    public string CheckpointName(string text) =>
        Name().IsMatch(Unquoted(text))
            ? Unquoted(text)
            : throw Error("a checkpoint's name is a letter, then up to 63 letters, digits and hyphens");

    private InputException NotAmong(string what, string name, IEnumerable<string> known) =>
        Error($"'{name}' is not one of the {what} {string.Join(", ", known)}{Suggestion.For(name, known)}");

    [GeneratedRegex(@"^(?<text>.+?)(?: (?:within +(?<time>.+)|WITHIN +(?<time>[0-9][0-9.: ]*[A-Za-z]{1,7})))?$")]
    private static partial Regex Expectation();

    [GeneratedRegex(" within +(?<time>[0-9].*)$", RegexOptions.IgnoreCase)]
    private static partial Regex AnyWithin();

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9_-]{0,63}$")]
    private static partial Regex Name();

    [GeneratedRegex("^(R[A-Z]|GO|S[0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex TypeIn();
}
