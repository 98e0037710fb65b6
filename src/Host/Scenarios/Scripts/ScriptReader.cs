using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the operator's script, and the files that it names.</summary>
/// <param name="programs">Those on the system tape before the first line.</param>
internal sealed partial class ScriptReader(
    InputFiles files,
    MediaReader media,
    Installation installation,
    ImmutableArray<GivenSymbol> symbols,
    ImmutableArray<ProgramFile> programs
)
{
    public static readonly ImmutableArray<string> Verbs =
    [
        "press",
        "type",
        "keys",
        "expect",
        "wait",
        "mount",
        "dismount",
        "load",
        "ready",
        "hold",
        "deliver",
        "checkpoint",
        "fault",
        "assemble",
        "at",
        "takeover",
        "end",
    ];

    public static readonly IReadOnlyDictionary<string, PanelKey> Keys = Enum.GetValues<PanelKey>()
        .ToDictionary(key => key.ToString().ToUpperInvariant());

    private readonly KnownTexts known = new(programs);
    private ImmutableArray<ProgramFile> onSystemTape = programs;

    /// <summary>Says that the typewriter lacks a character of a line, and what may have been meant.</summary>
    public static string NoSuchKey(char missing, string line) =>
        missing switch
        {
            CharacterSet.CarriageReturn =>
                $"'{missing}' is the carriage return, and expect looks at one line at a time",
            '}' when line.Contains("${", StringComparison.Ordinal) =>
                "the typewriter has no '}'; a script can use only the scenario's own values, as ${vars.name}",
            _ when Lookalikes.IsDoubleQuote(missing) =>
                $"the typewriter has no '{missing}'; its only quote is the apostrophe '",
            _ => $"the typewriter has no '{missing}'{Lookalikes.AdviceOn(missing)}",
        };

    /// <param name="data">The files of the decks and reels that the run starts with.</param>
    public ImmutableArray<Order> Read(ScriptLines script, IEnumerable<byte[]> data)
    {
        foreach (var file in data)
            known.AddData(file);
        return [.. script.Lines.Select(line => Parse(line, script.Origin)).OfType<Order>()];
    }

    /// <summary>Reads one line, or returns null if it is blank or a comment.</summary>
    public Order? Parse(SourceLine line, Origin origin)
    {
        var text = ScriptComments.WithoutPlain(line.Text);
        if (text.Length == 0)
            return null;

        origin = origin with { Place = line.Place };
        var verb = text.Split(' ')[0];
        var written = text[verb.Length..].Trim();
        var rest = WithoutComment(verb.ToLowerInvariant(), written, origin);
        text = text[..^(written.Length - rest.Length)].TrimEnd();
        if (!verb.Equals("at", StringComparison.OrdinalIgnoreCase) || rest.Length == 0)
            return OrderOf(verb, rest, new(origin, text)) with { Line = line with { Text = text } };

        if (
            rest.Split(' ', 2, StringSplitOptions.TrimEntries) is [var time, var what]
            && !what.StartsWith("at ", StringComparison.OrdinalIgnoreCase)
        )
        {
            var words = new ScriptWords(origin, text);
            if (Duration.Parse(time) is null && Duration.Parse($"{time} {what.Split(' ')[0]}") is not null)
                throw words.Error($"after 'at', a time has no blank in it: write {time}{what.Split(' ')[0]}");
            if (Parse(line with { Text = what }, origin) is { } order and not (Order.Expect or Order.Wait))
            {
                var whole = line with { Text = text[..^what.Length] + order.Line.Text };
                return new Order.At(words.Time(time), order) { Line = whole, File = order.File };
            }
        }

        throw new InputException(line.Place, "'at' takes a time, and then any line but expect, wait or at");
    }

    private string WithoutComment(string verb, string rest, Origin origin)
    {
        return verb switch
        {
            "at" => rest,
            "type" or "keys" => ScriptComments.AfterTyping(rest),
            "expect" => ScriptComments.AfterExpecting(rest, known),
            "load" or "assemble" => ScriptComments.AfterFile(rest, IsFile),
            "mount" => ScriptComments.AfterFile(rest, text => IsReel(Mounting().Match(text).Groups["reel"].Value)),
            _ => ScriptComments.WithoutAny(rest),
        };

        bool IsFile(string name) => name.Length > 0 && files.Exists(new TextSetting(origin, name.Trim('"')));

        bool IsReel(string name) => Sticker().IsMatch(name) || IsFile(name);
    }

    private Order OrderOf(string verb, string rest, ScriptWords words) =>
        (verb.ToLowerInvariant(), rest) switch
        {
            (var word, _) when !Verbs.Contains(word) => throw words.NotAVerb(verb),
            ("takeover", "") => new Order.TakeOver(),
            ("end", "") => new Order.End(),
            ("takeover" or "end", _) => throw words.Error($"'{verb}' takes nothing after it"),
            (_, "") => throw words.Error($"'{verb}' needs something after it"),
            ("press", _) => new Order.Press([
                .. rest.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(words.Key),
            ]),
            ("type", _) => Type(words.Message(rest), whole: true),
            ("keys", _) => Type(words.Message(rest), whole: false),
            ("expect", _) => words.Expect(rest, known),
            ("wait", _) => new Order.Wait(words.Time(rest)),
            ("mount", _) => Mount(Mounting().Match(rest), words),
            ("dismount", _) => new Order.Mount(words.Unit(rest), null),
            ("load", _) => WithFile(rest, words, file => new Order.Load(media.Deck(file))),
            ("ready", _) => new Order.Ready(words.Device("ready", rest)),
            ("hold", _) => new Order.Hold(words.Device("hold", rest)),
            ("deliver", _) => new Order.Deliver(words.Device("deliver", rest)),
            ("fault", _) => words.Fault(rest),
            ("assemble", _) => WithFile(rest, words, Assemble),
            _ => new Order.Checkpoint(words.CheckpointName(rest)),
        };

    private Order.Type Type(string message, bool whole)
    {
        known.AddMessage(message);
        return new(message, whole);
    }

    private Order Mount(Match match, ScriptWords words)
    {
        if (!match.Success)
            throw words.Error("'mount' takes a unit, and a file or blank");

        var unit = words.Unit(match.Groups["unit"].Value);
        var reel = match.Groups["reel"].Value;
        var withRing = !match.Groups["protected"].Success;
        return Sticker().IsMatch(reel)
            ? new Order.Fetch(unit, reel["reel ".Length..].Trim().ToUpperInvariant())
            : WithFile(reel, words, file => new Order.Mount(unit, media.Reel(file, withRing)));
    }

    private Order WithFile(string name, ScriptWords words, Func<TextSetting, Order> read)
    {
        var file = new TextSetting(words.Origin, name.Trim('"'));
        if (file.Value.Equals("blank", StringComparison.OrdinalIgnoreCase))
            return read(file);

        if (ScriptWords.Unquoted(name) is var bare && bare != name && !files.Exists(file))
            file = file with { Value = bare };
        if (file.Value.StartsWith("reel ", StringComparison.OrdinalIgnoreCase) && !files.Exists(file))
            throw words.Error("a sticker is an alias, a hyphen and two digits, as in: mount 3 reel MASTER-02");
        var (path, content) = files.Read(file);
        var order = read(file);
        if (order is not Order.Assemble)
            known.AddData(content);
        return order with { File = (file.Value, InputFiles.KeyOf(words.Origin.Generation, path)) };
    }

    private Order.Assemble Assemble(TextSetting file)
    {
        var (path, content) = files.Read(file);
        var program = ProgramFile.Assemble(path, content, installation, symbols);
        known.Add(program);
        onSystemTape = [.. onSystemTape.Where(other => other.Name != program.Name), program];
        return new(onSystemTape, new(TapeFile.Of(SystemTape.Write(installation, onSystemTape)), HasRing: false));
    }

    [GeneratedRegex(@"^(?<unit>\S+) +(?<reel>.+?)(?<protected> +protected)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Mounting();

    [GeneratedRegex(@"^reel +\S{1,6}-[0-9]{2}$", RegexOptions.IgnoreCase)]
    private static partial Regex Sticker();
}
