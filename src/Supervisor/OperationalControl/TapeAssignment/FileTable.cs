namespace BossActors.Supervisor;

/// <summary>A word of the tape assignment table (manual III.I.7). The bit numbers are [R].</summary>
internal readonly record struct FileEntry(Word Word)
{
    public const int Free = 0,
        OffLine = 1;

    public int Unit
    {
        get => Word.Field(24, 21);
        init => Word = Word.With(24, 21, value);
    }

    public bool Protected
    {
        get => Word.Bit(16);
        init => Word = Word.With(16, value);
    }

    public bool Dismounted
    {
        get => Word.Bit(15);
        init => Word = Word.With(15, value);
    }

    public bool Input
    {
        get => Word.Bit(14);
        init => Word = Word.With(14, value);
    }

    public bool HasAlternate
    {
        get => Word.Bit(13);
        init => Word = Word.With(13, value);
    }

    public bool Saved
    {
        get => Word.Bit(12);
        init => Word = Word.With(12, value);
    }

    /// <summary>Whose file it is: free, off-line, the principal program's, or a symbiont's channel.</summary>
    public int Channel
    {
        get => Word.Field(10, 7);
        init => Word = Word.With(10, 7, value);
    }

    /// <summary>The file number of its alternate or, in the alternate of an input file, the number of reels.</summary>
    public int M
    {
        get => Word.Field(6, 1);
        init => Word = Word.With(6, 1, value);
    }

    public int Alternate => M % FileTable.Entries;

    /// <summary>The entry with nothing left of its last use, but whether its unit has a reel.</summary>
    public FileEntry Released => new() { Unit = Unit, Dismounted = Dismounted };
}

/// <summary>An entry of the file alias table: six characters of alias, and two of reel count (III.I.4.e).</summary>
internal readonly record struct FileAlias(string Name, int Reel)
{
    public const int NameLength = 6;

    public static FileAlias Read(ReadOnlySpan<Word> words)
    {
        var text = CharacterSet.Decode(words[..2]);
        return new(text[..NameLength].TrimEnd(), Octal.ParseDecimal(text.AsSpan(NameLength)) ?? 0);
    }

    public Word[] ToWords() => CharacterSet.Encode($"{Name, -NameLength}{Reel % 100:00}");

    public override string ToString() => $"{Name}-{Reel % 100:00}";
}

/// <summary>
/// The tape assignment table and the file alias table, where they are in core, and the messages about them (III.I.2).
/// </summary>
/// <param name="asksByUnit">Whether messages go through <see cref="ReelRequests"/>, as they do after model 1.</param>
internal sealed class FileTable(Core core, bool asksByUnit)
{
    public const int Entries = 16;

    public static IEnumerable<int> Numbers => Enumerable.Range(0, Entries);

    public FileEntry this[int file]
    {
        get => new(core[ExecutiveMap.TapeTable + file]);
        set => core[ExecutiveMap.TapeTable + file] = value.Word;
    }

    public static string PostMessage(string label, int unit) => $"POST {label} ON {unit:00}";

    public FileEntry EntryOf(int file) => this[file];

    public FileAlias AliasOf(int file) => FileAlias.Read(core.Read(ExecutiveMap.AliasTable + (2 * file), 2));

    public void SetAlias(int file, FileAlias alias) =>
        core.Write(ExecutiveMap.AliasTable + (2 * file), alias.ToWords());

    /// <summary>The entry that has a unit. A program may have left the table without one.</summary>
    public int? FileOn(int unit) =>
        Numbers.Where(file => this[file].Unit == unit).Select(file => (int?)file).FirstOrDefault();

    /// <summary>Whether an entry is none of the system tape's, a symbiont's and one that is off line.</summary>
    public bool IsOpenToPrincipal(int file) => file != 0 && this[file].Channel is FileEntry.Free or User.Principal;

    public void Initialize(ImmutableArray<int> canonicalUnits)
    {
        foreach (var file in Numbers)
            this[file] = new() { Unit = canonicalUnits[file] };
        this[0] = this[0] with { Channel = User.Principal, Protected = true, Input = true };
        SetAlias(0, new("SYSTEM", 1));
    }

    /// <summary>A copy of the tables, on which to try something out.</summary>
    public FileTable Copy()
    {
        var copy = new Core(ExecutiveMap.AliasTable + (2 * Entries));
        copy.Write(0, core.Read(0, copy.Size));
        return new(copy, asksByUnit);
    }

    /// <summary>Exchanges the units of two entries. Being dismounted goes with the unit.</summary>
    public void Interchange(int one, int other)
    {
        var a = this[one];
        var b = this[other];
        this[one] = a with { Unit = b.Unit, Dismounted = b.Dismounted };
        this[other] = b with { Unit = a.Unit, Dismounted = a.Dismounted };
    }

    /// <summary>Exchanges two whole entries, with their aliases.</summary>
    public void Exchange(int one, int other)
    {
        var entry = this[one];
        var alias = AliasOf(one);
        this[one] = this[other];
        this[other] = entry;
        SetAlias(one, AliasOf(other));
        SetAlias(other, alias);
    }

    public Step[] Dismount(int file)
    {
        var steps = Unload(file, $"DISMOUNT {this[file].Unit:00}");
        this[file] = this[file] with { Dismounted = true };
        return steps;
    }

    /// <summary>Dismounts a protected file that its program left open.</summary>
    public Step[] DismountUnclosed(int file)
    {
        var entry = this[file];
        var message = $"{AliasOf(file)} {entry.Unit:00} NOT CLOSED DISMOUNT";
        this[file] = entry with { Dismounted = true };
        if (entry.Dismounted)
            return [new Step.TypeOut(message)];
        return asksByUnit
            ? [new Step.Unload(entry.Unit, entry.Dismounted, message)]
            : [Steps.Interlock(entry.Unit), new Step.TypeOut(message)];
    }

    public Step[] Mount(int file, FileAlias reel) => Mount(file, $"{reel}");

    public Step[] Mount(int file, string label) => Unload(file, $"MOUNT {label} ON {this[file].Unit:00}");

    /// <param name="kind">BLANK or SCRATCH.</param>
    public Step[] MountEmpty(int file, string kind) => Unload(file, $"MOUNT {kind} {this[file].Unit:00}");

    /// <summary>
    /// Makes sure of a reel to write on: the one that is there, rewound, or a new one if there is none.
    /// </summary>
    public Step[] AssureScratch(int file, string kind) =>
        this[file].Dismounted ? MountEmpty(file, kind) : [Steps.Rewind(this[file].Unit)];

    public Step Post(int file) =>
        asksByUnit
            ? new Step.Post(this[file].Unit, $"{AliasOf(file)}")
            : new Step.TypeOut(PostMessage($"{AliasOf(file)}", this[file].Unit));

    public string ErroneousRequest(int file, string alias) =>
        $"{alias} {file:00} ON {this[file].Unit:00} ERRONEOUS REQUEST".TrimStart();

    /// <summary>Which units are in use, free and off-line (III.I.5.g).</summary>
    public string Summary()
    {
        var groups = Numbers
            .Select(file => this[file])
            .ToLookup(entry => Math.Min(entry.Channel, User.Principal), entry => entry.Unit);
        (string Title, int Channel)[] kinds =
        [
            ("IN USE", User.Principal),
            ("FREE", FileEntry.Free),
            ("OFF", FileEntry.OffLine),
        ];
        return string.Join(
            ' ',
            kinds
                .Where(kind => groups.Contains(kind.Channel))
                .Select(kind => $"{kind.Title} {Ranges(groups[kind.Channel])}")
        );
    }

    private static string Ranges(IEnumerable<int> units) =>
        string.Join(
            ' ',
            units
                .Order()
                .Select((unit, i) => (Unit: unit, Run: unit - i))
                .GroupBy(pair => pair.Run, pair => pair.Unit)
                .Select(run => run.Count() == 1 ? $"{run.First():00}" : $"{run.First():00}-{run.Last():00}")
        );

    private Step[] Unload(int file, string message)
    {
        var entry = this[file];
        this[file] = entry with { Dismounted = false };

        if (asksByUnit)
            return [new Step.Unload(entry.Unit, entry.Dismounted, message)];
        return entry.Dismounted
            ? [new Step.TypeOut(message), new Step.AwaitTypewriter()]
            : [Steps.Interlock(entry.Unit), new Step.TypeOut(message)];
    }
}
