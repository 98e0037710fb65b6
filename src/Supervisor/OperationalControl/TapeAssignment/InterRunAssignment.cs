namespace BossActors.Supervisor;

/// <summary>How far the taking of a job's cards has got. The operator may change the table between stages.</summary>
internal enum AssignmentStage
{
    Inquiry,
    Warnings,
    Cards,
}

/// <summary>
/// The inter-run assignment routine: cleans up after one job, and takes the parameter cards of the next (manual III.I.5
/// and III.I.6).
/// </summary>
internal readonly struct InterRunAssignment(Boss boss)
{
    private FileTable Files => boss.Files;

    private LoadState Load => boss.State.Load;

    private SucoState Suco => boss.State.Suco;

    private int Channel => Load.Program.Channel;

    private ImmutableArray<AssignmentCard> Cards => Preamble.Read(Load.Preamble).Assignments;

    public Step[] CleanUp(int channel)
    {
        var files = Files;
        var inputAlternates = FileTable
            .Numbers.Where(file => files[file] is { Input: true, HasAlternate: true })
            .Select(file => files[file].Alternate)
            .ToHashSet();
        List<Step> steps = [];
        foreach (var file in FileTable.Numbers)
        {
            var entry = files[file];

            // A free entry may be a file that the principal program has closed, so it is tidied only when that ends.
            if (
                Suco.IsSystemFile(file)
                || (entry.Channel == FileEntry.Free ? User.Principal : entry.Channel) != channel
            )
                continue;
            if (entry.Channel == channel && entry.Saved)
            {
                files[file] = entry with { HasAlternate = false, M = 0, Channel = User.Principal };
                continue;
            }

            var isLent = new FileClaims(boss).HolderOf(entry.Unit) is not null;
            if (entry.Channel == channel && entry.Protected && !isLent)
            {
                steps.AddRange(files.DismountUnclosed(file));
                if (entry is { Input: true, HasAlternate: true })
                    steps.AddRange(files.Dismount(entry.Alternate));
            }
            else if (entry.Channel == channel && inputAlternates.Contains(file))
            {
                // An unused alternate is interlocked too, so that the next job cannot take its reel for the one that it
                // asks for.
                if (!entry.Dismounted)
                    steps.Add(Steps.Interlock(entry.Unit));
                files[file] = entry with { Dismounted = true };
            }

            files[file] = files[file].Released;
        }

        new FileClaims(boss).MarkEntries();
        return [.. steps];
    }

    /// <summary>
    /// Does the ASSIGN cards and canonization, and leaves a step for each other card, in the order of their phases.
    /// </summary>
    public Step[] Begin(AssignmentStage stage)
    {
        if (stage == AssignmentStage.Inquiry && boss.Core[ExecutiveMap.TapeSwitch].Magnitude != 0)
        {
            boss.Core[ExecutiveMap.TapeSwitch] = Word.Zero;
            return [.. Steps.Delay("ANY UNITS OFF OR ON"), new Step.Assign(AssignmentStage.Warnings)];
        }

        Step[] dismounts = [];
        var held = new FileClaims(boss).HeldUnits;
        if (Channel == User.Principal)
        {
            // The warnings come before any change, so that the operator can still give the saved files to another
            // program.
            if (stage != AssignmentStage.Cards)
            {
                var trial = CarryOver.Do(Files.Copy(), Cards, Suco, held);
                return [.. trial.Warnings, new Step.Assign(AssignmentStage.Cards)];
            }

            var carried = CarryOver.Do(Files, Cards, Suco, held);
            dismounts = carried.Dismounts;
            Load.FilesAssigned = carried.Assigned;
            new FileClaims(boss).MarkEntries();
            Canonize();
        }

        var rest = Cards
            .Index()
            .Where(card => card.Item.Operation != AssignmentOperation.Assign)
            .OrderBy(card => card.Item.Operation is AssignmentOperation.Save or AssignmentOperation.Alt);
        return [.. dismounts, .. rest.Select(card => new Step.TakeAssignmentCard(card.Index)), new Step.Summarize()];
    }

    /// <param name="hasWaited">
    /// Whether the operator has already been told that the card's entry is a symbiont's.
    /// </param>
    public Step[] Take(int number, bool hasWaited)
    {
        var card = Cards[number];
        var file = card.Operation == AssignmentOperation.Save ? card.Numbers[0] : card.File;
        var entry = Files[file];
        if (entry.Channel == FileEntry.OffLine)
            return [.. Steps.Delay($"{entry.Unit:00} OFF-LINE"), new Step.TakeAssignmentCard(number)];
        var wouldMoveLentReel =
            card.Operation != AssignmentOperation.Save && new FileClaims(boss).HolderOf(entry.Unit) is not null;
        if ((entry.Channel != FileEntry.Free && entry.Channel != Channel) || wouldMoveLentReel)
            return hasWaited ? [] : AwaitEntry(Files.ErroneousRequest(file, card.Alias), number);
        if (card.Operation == AssignmentOperation.Save)
            return Suco.IsSystemFile(file) ? Conflict(file) : Save(file, card.Alias);

        var again =
            (card.Operation == AssignmentOperation.Dump && file == Suco.DumpFile)
            || (card.Operation == AssignmentOperation.Diag && file == Suco.DiagnosticFile);
        if (Has(Load.FilesDescribed, file) || file == 0 || (Suco.IsSystemFile(file) && !again))
            return Conflict(file);
        Load.FilesDescribed |= 1 << file;
        return again ? [] : Describe(file, card);
    }

    /// <summary>Whether a set of files, a bit for each, has one.</summary>
    public static bool Has(int set, int file) => (set & (1 << file)) != 0;

    public static Step[] Conflict(int file) => Steps.Delay($"{file:00} HAS USAGE CONFLICT");

    /// <summary>
    /// The symbionts go on meanwhile, so that the entry may be free by GO. If it is not, the card is skipped.
    /// </summary>
    private Step[] AwaitEntry(string message, int card)
    {
        if (Channel != User.Principal || boss.Has(Quirks.EntryWaitHoldsSymbionts))
            return Steps.Delay(message);
        return
        [
            new Step.TypeOut(message),
            new Step.AwaitOperator(Prompt.Delay, message, FreesSymbionts: true),
            new Step.Hold(),
            new Step.TakeAssignmentCard(card, HasWaited: true),
        ];
    }

    private void Canonize()
    {
        foreach (var file in FileTable.Numbers)
        {
            if (MayMove(file) && Files.FileOn(boss.Settings.CanonicalUnits[file]) is { } holder && MayMove(holder))
                Files.Exchange(file, holder);
        }
    }

    private bool MayMove(int file) => Files[file].Channel < User.Principal && !new FileClaims(boss).IsNamed(file);

    private Step[] Describe(int file, AssignmentCard card)
    {
        var before = Files.AliasOf(file);
        var carriedOver = Has(Load.FilesAssigned, file) || Files[file].Saved;
        var input = card.Operation is AssignmentOperation.Input or AssignmentOperation.Inex;
        Files[file] = Files[file].Released with
        {
            Channel = Channel,
            Input = input,
            Protected =
                card.Operation is AssignmentOperation.Input or AssignmentOperation.Output
                || (carriedOver && Files[file].Protected),
        };
        Files.SetAlias(file, new(card.Alias, 1));
        if (!carriedOver)
            boss.Units[Files[file].Unit].JobData = false;
        switch (card.Operation)
        {
            case AssignmentOperation.Alt:
                return Alternate(file, card);
            case AssignmentOperation.Dump:
                Suco.DumpFile = Replace(Suco.DumpFile, file);
                Suco.RerunPoints = 0;
                Suco.DumpTape = null;
                break;
            case AssignmentOperation.Diag:
                Suco.DiagnosticFile = Replace(Suco.DiagnosticFile, file);
                break;
        }

        if (!input)
            return Files.AssureScratch(file, card.Operation == AssignmentOperation.Output ? "BLANK" : "SCRATCH");

        // A file carried over is already up, unless the last job left it at a later reel.
        return carriedOver && before.Reel <= 1 && !Files[file].Dismounted
            ? [Steps.Rewind(Files[file].Unit)]
            : Files.Mount(file, Files.AliasOf(file));
    }

    private int Replace(int oldFile, int newFile)
    {
        if (oldFile != 0)
            Files[oldFile] = Files[oldFile].Released;
        return newFile;
    }

    private Step[] Alternate(int file, AssignmentCard card)
    {
        var files = Files;
        var described = Load.FilesDescribed;
        var main = card.Numbers[0];
        if (
            card.Numbers.Any(other =>
                other == file || !Has(described, other) || (files[other].Input && card.Numbers.Length > 1)
            )
        )
            return Conflict(file);

        var reels = Cards
            .Where(other =>
                other.File == main && other.Operation is AssignmentOperation.Input or AssignmentOperation.Inex
            )
            .SelectMany(other => other.Numbers)
            .FirstOrDefault();
        if (files[main].Input && reels == 1)
        {
            files[file] = files[file].Released;
            return [];
        }

        foreach (var other in card.Numbers)
            files[other] = files[other] with { HasAlternate = true, M = file };
        if (!files[main].Input)
            return files.AssureScratch(file, "SCRATCH");
        files[file] = files[file] with { Input = true, M = reels };
        files.SetAlias(file, files.AliasOf(main) with { Reel = 2 });
        return files.Mount(file, files.AliasOf(file));
    }

    /// <summary>A file that this job does not use is mounted now, ready for the next.</summary>
    private Step[] Save(int file, string alias)
    {
        var inUse = Has(Load.FilesDescribed | Load.FilesAssigned, file) || Files[file].Saved;
        Files[file] = inUse
            ? Files[file] with
            {
                Saved = true,
            }
            : Files[file].Released with
            {
                Saved = true,
                Input = true,
                Channel = Channel,
            };
        if (inUse)
            return [];
        Files.SetAlias(file, new(alias, 1));
        return Files.Mount(file, Files.AliasOf(file));
    }
}
