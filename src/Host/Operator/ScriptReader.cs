using System.Text.RegularExpressions;

namespace BossActors.Host;

/// <summary>Reads the operator's script, and the files that it names.</summary>
/// <param name="programs">Those on the system tape before the first line.</param>
internal sealed partial class ScriptReader(InputFiles files, MediaReader media, Installation installation, ImmutableArray<ProgramFile> programs)
{
    public static readonly ImmutableArray<string> Verbs =
        ["press", "type", "keys", "expect", "wait", "mount", "dismount", "load", "ready", "checkpoint", "fault", "assemble", "at", "takeover", "end"];

    public static readonly IReadOnlyDictionary<string, PanelKey> Keys = Enum.GetValues<PanelKey>().ToDictionary(key => key.ToString().ToUpperInvariant());

    /// <param name="firstProgram">With no script, the operator boots the machine and runs this to its end.</param>
    public ImmutableArray<Order> Read(ObjectSetting settings, string? firstProgram)
    {
        var script = settings["operator"];
        var origin = script.Origin;
        IEnumerable<SourceLine> lines;
        if (script is ObjectSetting named)
        {
            var (path, content) = files.Read(named.Only("file")["file"]);
            (lines, origin) = (TextFile.Lines(path, content), named["file"].Origin with { Folder = path[..(path.LastIndexOf('/') + 1)] });
        }
        else
        {
            var text = script.Text.Trim().Length > 0 || script.Origin.Generation >= 0 ? script.Text
                : $"press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\n{(firstProgram is null ? "" : $"type RS KILL 0 CALL {firstProgram} 2\nexpect WHATS NEXT")}";
            lines = text.Split('\n').Select((line, i) => new SourceLine(
                script.Origin.Generation < 0 ? new("the default script", i + 1) : origin.Place with { Line = Math.Max(origin.Place.Line, 1) + i }, line));
        }

        return [.. lines.Select(line => Parse(line with { Text = Substitute(line, settings) }, origin)).OfType<Order>()];
    }

    /// <summary>Reads one line, or returns null if it is blank or a comment. A comment after a command has a blank on each side of its #.</summary>
    public Order? Parse(SourceLine line, Origin origin)
    {
        var text = Comment().Replace(line.Text.Trim(), "");
        if (text.Length == 0) return null;

        var verb = text.Split(' ')[0];
        var rest = text[verb.Length..].Trim();
        (string, string)? file = null;
        Order command = (verb.ToLowerInvariant(), rest) switch
        {
            (var known, _) when !Verbs.Contains(known) => throw Error($"'{verb}' is not one of the operator's verbs{Suggestion.For(verb, Verbs)}"),
            ("takeover", "") => new Order.TakeOver(),
            ("end", "") => new Order.End(),
            ("takeover" or "end", _) => throw Error($"'{verb}' takes nothing after it"),
            (_, "") => throw Error($"'{verb}' needs something after it"),
            ("press", _) => new Order.Press([.. rest.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(Key)]),
            ("type", _) => new Order.Type(Typeable(rest), Whole: true),
            ("keys", _) => new Order.Type(Typeable(rest), Whole: false),
            ("expect", _) => Expect(Expectation().Match(rest)),
            ("wait", _) => new Order.Wait(Time(rest)),
            ("mount", _) => Mount(Mounting().Match(rest)),
            ("dismount", _) => new Order.Mount(Unit(rest), null),
            ("load", _) => new Order.Load(media.Deck(File(rest))),
            ("ready", _) => new Order.Ready(Device(rest.ToLowerInvariant().Replace(" ", "", StringComparison.Ordinal))),
            ("fault", _) => Inject(rest.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            ("assemble", _) => Assemble(files.Read(File(rest))),
            ("at", _) => At(rest.Split(' ', 2, StringSplitOptions.TrimEntries)),
            _ => new Order.Checkpoint(CheckpointName().IsMatch(rest) ? rest : throw Error("a checkpoint's name is a letter, then up to 63 letters, digits and hyphens")),
        };
        return command with { Line = line with { Text = text }, File = (command as Order.At)?.Order.File ?? file };

        InputException Error(string cause) => new(line.Place, cause);

        TextSetting File(string name)
        {
            var setting = new TextSetting(origin with { Place = line.Place }, name.Trim('"'));
            if (!setting.Text.Equals("blank", StringComparison.OrdinalIgnoreCase)) file = (setting.Text, InputFiles.KeyOf(origin.Generation, files.Read(setting).Path));
            return setting;
        }

        Micros Time(string span) => Duration.Parse(span) ?? throw Error($"'{span}' is not a time such as 250ms, 30s, 20m or 8h");

        int Unit(string unit) => Octal.ParseDecimal(unit) is { } number and < DeviceId.TapeUnits ? number : throw Error($"'{unit}' is not a tape unit from 0 to 15");

        PanelKey Key(string name) => Keys.TryGetValue(name.ToUpperInvariant(), out var key)
            ? key
            : throw Error($"'{name}' is not one of the keys {string.Join(", ", Keys.Keys)}{Suggestion.For(name, Keys.Keys)}");

        DeviceId Device(string name) => DeviceId.All.Where(device => device.ToString() == name).Cast<DeviceId?>().FirstOrDefault()
            ?? (char.IsAsciiDigit(name[0]) ? new(Unit(name)) : throw Error("'ready' takes reader, punch, printer or the number of a tape unit"));

        string Typeable(string message)
        {
            message = message.ToUpperInvariant();
            if (message.FirstOrDefault(character => !CharacterSet.Contains(character)) is not '\0' and var missing) throw Error($"the typewriter has no '{missing}'");
            return message.Length <= Typing.LongestTypeIn ? message : throw Error($"a message has at most {Typing.LongestTypeIn} characters");
        }

        Order At(string[] parts) => parts is [var time, var what] && !what.StartsWith("at ", StringComparison.OrdinalIgnoreCase)
            && Parse(line with { Text = what }, origin) is { } order and not (Order.Expect or Order.Wait)
            ? new Order.At(Time(time), order)
            : throw Error("'at' takes a time, and then any line but expect, wait or at");

        Order Inject(string[] words)
        {
            var kinds = HardwareReader.FaultKinds;
            if (!kinds.TryGetValue(words[0], out var kind)) throw Error($"'{words[0]}' is not one of the faults {string.Join(", ", kinds.Keys)}{Suggestion.For(words[0], kinds.Keys)}");
            return (kind, words[1..]) switch
            {
                ( <= FaultKind.TapeEnd, [var unit]) => new Order.Inject(new(kind), new(Unit(unit))),
                ( <= FaultKind.TapeEnd, _) => throw Error($"a {words[0]} takes the number of a tape unit"),
                (FaultKind.ProcessorError, [var text]) when Octal.Parse(text) is { } code && HardwareReader.ProcessorErrors.Contains(code) => new(new(kind) { Code = code }, null),
                (FaultKind.ProcessorError, _) => throw Error("a processor-error takes an indicator of manual VI.B, in octal: 1 to 17, 20, 40 or 100"),
                (_, [_, ..]) => throw Error($"a {words[0]} takes nothing after it"),
                (FaultKind.ClockFailure, _) => new(new(kind), null),
                _ => new(new(kind), Device(words[0].Split('-')[0])),
            };
        }

        Order Expect(Match match) => new Order.Expect(
            [.. match.Groups["text"].Value.Split(" and ").Select(Transcript.Normalize)], match.Groups["time"].Success ? Time(match.Groups["time"].Value) : null);

        Order Mount(Match match) => !match.Success ? throw Error("'mount' takes a unit, and a file or blank")
            : Sticker().IsMatch(match.Groups["reel"].Value) ? new Order.Fetch(Unit(match.Groups["unit"].Value), match.Groups["reel"].Value[5..].Trim().ToUpperInvariant())
            : new Order.Mount(Unit(match.Groups["unit"].Value), media.Reel(File(match.Groups["reel"].Value), withRing: !match.Groups["protected"].Success));
    }

    private Order.Assemble Assemble((string Path, byte[] Content) file)
    {
        var program = ProgramFile.Assemble(file.Path, file.Content, installation);
        programs = [.. programs.Where(other => other.Name != program.Name), program];
        return new(programs, new(TapeFile.Of(SystemTape.Write(installation, programs)), HasRing: false));
    }

    private static string Substitute(SourceLine line, ObjectSetting settings) => line.Text.TrimStart().StartsWith('#') ? line.Text : Variable().Replace(line.Text, match =>
        settings.Find(match.Groups[1].Value)?.Text ?? throw new InputException(line.Place, $"{match.Value} is not set"));

    [GeneratedRegex(@"^#.*| +#( .*)?$")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\$\{(vars\.[\w.-]+)\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^(?<text>.+?)(?: (?:within +(?<time>.+)|WITHIN +(?<time>[0-9][0-9.: ]*[A-Za-z]{1,7})))?$")]
    private static partial Regex Expectation();

    [GeneratedRegex(@"^(?<unit>\S+) +(?<reel>.+?)(?<protected> protected)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Mounting();

    [GeneratedRegex(@"^reel +\S{1,6}-[0-9]{2}$", RegexOptions.IgnoreCase)]
    private static partial Regex Sticker();

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9_-]{0,63}$")]
    private static partial Regex CheckpointName();
}
