namespace BossActors.Host.Scenarios;

/// <summary>Reads the decks and reels that a scenario or its script names.</summary>
internal sealed class MediaReader(InputFiles files, CardText text)
{
    private const int MostRepeats = 100_000,
        MostChunks = 1_000_000,
        MostReels = 99;

    public static Medium Repeat(Medium medium, Setting? times) => medium.Repeated(Times(times, medium.Chunks.Length));

    /// <summary>Whether a file is meant as a tape image, rather than as text to put on a data tape.</summary>
    public static bool IsTape(string path, byte[] content) =>
        path.EndsWith(".tap", StringComparison.OrdinalIgnoreCase) || TapeFile.Begins(content);

    /// <summary>Makes a data tape of text: cards if every line fits one, and otherwise lines of print.</summary>
    public static Medium TapeOfText(string path, byte[] content, CardText text, Setting? repeat = null)
    {
        var lines = text.Lines(path, content, FunctionSpecification.PrintLine * CharacterSet.PerWord);
        var itemWords =
            lines.Longest > Card.Columns ? FunctionSpecification.PrintLine : FunctionSpecification.TranslatedCard;
        return DataTape.Of(lines, itemWords, Times(repeat, 1 + (lines.Count / 500)));
    }

    public Medium Deck(Setting file)
    {
        var (path, content) = files.Read(file);
        return DeckFile.Read(path, content, text);
    }

    /// <summary>A reel given as <c>blank</c>, as a file, or as <c>{ file, ring, repeat }</c>.</summary>
    public Reel Reel(Setting reel, bool withRing)
    {
        var options = (reel as ObjectSetting)?.Only("file", "ring", "repeat");
        var file = options?["file"] ?? reel;
        var repeat = options?.Find("repeat");
        withRing = options?.Find("ring")?.Flag ?? withRing;
        if (file.Text.Equals("blank", StringComparison.OrdinalIgnoreCase))
            return new(Medium.Empty, withRing);

        var (path, content) = files.Read(file);
        return new(
            IsTape(path, content)
                ? Repeat(TapeFile.Read(path, content), repeat)
                : TapeOfText(path, content, text, repeat),
            withRing
        );
    }

    /// <summary>
    /// The reels of each alias, by their stickers. They are input, so they have no write rings unless they say so.
    /// </summary>
    public ImmutableDictionary<string, Reel> Library(ObjectSetting reels)
    {
        var library = ImmutableDictionary.CreateBuilder<string, Reel>();
        foreach (var (alias, list) in reels.Fields)
        {
            if (alias.Length > FileAlias.NameLength || list.Items.Length > MostReels)
                throw list.Error($"an alias has at most {FileAlias.NameLength} characters and {MostReels} reels");
            foreach (var (i, reel) in list.Items.Index())
                library[new FileAlias(alias.ToUpperInvariant(), i + 1).ToString()] = Reel(reel, withRing: false);
        }

        return library.ToImmutable();
    }

    private static int Times(Setting? times, int chunks) =>
        times?.Number(1, Math.Clamp(MostChunks / Math.Max(1, chunks), 1, MostRepeats)) ?? 1;
}
