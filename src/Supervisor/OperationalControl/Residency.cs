namespace BossActors.Supervisor;

/// <summary>
/// Which programs are in core and where: lets them in, moves them, and clears up after them (manual III.H).
/// </summary>
/// <param name="leaving">A bit for each channel whose program is to be taken as gone already.</param>
internal readonly struct Residency(Boss boss, int leaving = 0)
{
    /// <summary>The first word above the executive.</summary>
    public Address Floor => boss.Core[ExecutiveMap.Top].Address;

    private IEnumerable<Resident> Staying
    {
        get
        {
            var gone = leaving;
            return boss.Residents.Where(program => (gone & (1 << program.Channel)) == 0);
        }
    }

    public Resident Describe(string name, int channel, Address first, int size, Dispatchers needs) =>
        new()
        {
            Name = name,
            Channel = channel,
            First = first,
            AssembledAt = first,
            Size = size,
            Dispatchers = (int)needs,
            Account = boss.Machine.Ledger.Open(
                name,
                channel == User.Principal ? AccountKind.Principal : AccountKind.Symbiont
            ),
        };

    /// <summary>
    /// Why a program cannot have the dispatchers that it calls: one is absent (manual I), or is another program's
    /// (IV.C.3).
    /// </summary>
    public Refusal? DispatcherRefusal(string name, Dispatchers needs, int channel = -1)
    {
        var absent = needs & ~(Dispatchers)boss.Core[ExecutiveMap.DispatchersPresent].Bits;
        if (absent != Dispatchers.None)
            return RefusalKind.NoDispatcher.Of(name, FirstOf(absent));
        var rival = Staying.FirstOrDefault(other => other.Channel != channel && (other.Dispatchers & (int)needs) != 0);
        if (rival is null)
            return null;
        return RefusalKind.DeviceTaken.Of(name, rival.Name, FirstOf(needs & (Dispatchers)rival.Dispatchers));
    }

    /// <summary>
    /// Repacks the symbionts, and gives a newcomer its place. If it will not fit, nothing moves, and the refusal is
    /// returned.
    /// </summary>
    public Refusal? Allocate(Resident? newcomer)
    {
        if (AllocationRefusal(newcomer) is { } refusal)
            return refusal;
        var programs = With(newcomer);
        var (firsts, _) = StoragePlanner.Plan(programs, Floor, boss.Core.Size);
        newcomer?.First = firsts[^1];
        Move([.. programs.Zip(firsts).Where(move => move.First.First != move.Second)]);
        return null;
    }

    /// <summary>Why a newcomer will not fit, or null if it will.</summary>
    public Refusal? AllocationRefusal(Resident? newcomer)
    {
        if (newcomer is { Alignment: 0, Size: > 0 } && newcomer.First < Floor)
            return RefusalKind.OverlapsExecutive.Of(newcomer.Name);
        var (_, shortage) = StoragePlanner.Plan(With(newcomer), Floor, boss.Core.Size);
        return shortage > 0 ? RefusalKind.Shortage.Of(newcomer?.Name, shortage) : null;
    }

    /// <summary>
    /// Takes a program that the principal loads as a part of the principal. Symbionts are running, so none is moved for
    /// it.
    /// </summary>
    public Refusal? Extend(string name, Preamble preamble)
    {
        if (preamble.IsSymbiont)
            return RefusalKind.IsSymbiont.Of(name);
        if (preamble.Size == 0)
            return null;
        if (preamble.First < Floor)
            return RefusalKind.OverlapsExecutive.Of(name);
        var end = preamble.First + preamble.Size;
        var shortage = end - boss.State.Symbionts.Select(symbiont => symbiont.First).Append(boss.Core.Size).Min();
        if (shortage > 0)
            return RefusalKind.Shortage.Of(name, shortage);

        var principal = boss.State.Principal ??= Describe(
            name,
            User.Principal,
            preamble.First,
            preamble.Size,
            preamble.Needs
        );
        end = Math.Max(end, principal.End);
        principal.First = Math.Min(preamble.First, principal.First);
        principal.Size = end - principal.First;
        principal.AssembledAt = principal.First;
        principal.Dispatchers |= (int)preamble.Needs;
        return null;
    }

    /// <summary>
    /// Removes the program on a channel, and cleans up its tape assignments. Input and output have come to rest.
    /// </summary>
    public Step[] End(int channel)
    {
        var program = channel == User.Principal ? boss.State.Principal : boss.Releases.On(channel);
        var unfinished = program is null ? [] : new FileClaims(boss).CutShort(program);
        if (program is not null)
            Remove(program);
        return [.. unfinished, .. boss.State.Mode == Mode.Suco ? new InterRunAssignment(boss).CleanUp(channel) : []];
    }

    public void Remove(Resident program)
    {
        if (boss.Tasks is { } tasks && tasks.Program == program)
            tasks.Forget();
        Silence(program);
        boss.State.ToStop &= ~(1 << program.Channel);
        boss.Units.Forget(program.Channel);
        if (!boss.Has(Quirks.TroubleBlocksSuco))
            AbandonTapeWork(program.Channel);
        var used = (Dispatchers)program.Dispatchers;
        if (used.HasFlag(Dispatchers.Reader))
            boss.Reader.Reset();
        if (used.HasFlag(Dispatchers.Punch))
            boss.Punch.Reset();
        if (used.HasFlag(Dispatchers.Printer))
            boss.Printer.Reset();
        if (boss.State.Symbionts.Remove(program))
            return;

        boss.State.Principal = null;
        boss.State.Suco.PrincipalDumped = false;
        boss.State.Frames.Clear();
        boss.Core[ExecutiveMap.StoreChannelSwitch] = Word.Zero;
    }

    /// <summary>Takes a program out of the tables through which the executive would enter it.</summary>
    public void Silence(Resident program)
    {
        for (var i = 0; i < ExecutiveMap.TableWords; i++)
        {
            if (program.Holds(boss.Core[ExecutiveMap.ReleaseEntries + i].Address))
                boss.Core[ExecutiveMap.ReleaseEntries + i] = Word.MinusZero;
            if (program.Holds(boss.Core[ExecutiveMap.TypeInTable + i].Address))
                boss.Core[ExecutiveMap.TypeInTable + i] = Word.Zero;
        }
    }

    public void AbandonTapeWork(int channel)
    {
        boss.TapeRead.Abandon(channel);
        boss.TapeWrite.Abandon(channel);
    }

    private List<Resident> With(Resident? newcomer) => newcomer is null ? [.. Staying] : [.. Staying, newcomer];

    private static string FirstOf(Dispatchers some) =>
        ((Dispatchers)(1 << int.TrailingZeroCount((int)some))).ToString().ToUpperInvariant();

    /// <summary>
    /// Moves released symbionts. All are read before any is written, since one may go where another has been.
    /// </summary>
    private void Move(List<(Resident Symbiont, Address To)> moves)
    {
        var core = boss.Core;
        var images = moves.ConvertAll(move => core.Read(move.Symbiont.First, move.Symbiont.Size));
        foreach (var table in new[] { ExecutiveMap.ReleaseEntries, ExecutiveMap.TypeInTable })
        {
            for (var at = table; at < table + ExecutiveMap.TableWords; at++)
            {
                if (moves.Find(move => move.Symbiont.Holds(core[at].Address)) is ({ } owner, var to))
                    core[at] = owner.Follow(core[at], to - owner.First);
            }
        }

        foreach (var ((symbiont, to), image) in moves.Zip(images))
        {
            var distance = to - symbiont.First;
            foreach (var reference in symbiont.Relocations.Select(bits => new Reference(new(bits))))
            {
                // Zero is no address: it is how a program opens its exit line to type-ins (V.B.2).
                var at = reference.Address - symbiont.AssembledAt;
                if (at >= 0 && at < image.Length && image[at].Magnitude != 0)
                    image[at] = reference.AddTo(image[at], distance);
            }

            core.Write(to, image);
            core.Tracer?.Copied(Spot.InCore(symbiont.First), Spot.InCore(to), image.Length);
            foreach (var done in symbiont.Completed)
                done.Function = symbiont.Follow(new(done.Function), distance).Bits;
            if (((Dispatchers)symbiont.Dispatchers).HasFlag(Dispatchers.Punch))
                boss.Punch.Relocate(symbiont, distance);
            if (((Dispatchers)symbiont.Dispatchers).HasFlag(Dispatchers.Printer))
                boss.Printer.Relocate(symbiont, distance);
            boss.TapeRead.Relocate(symbiont, distance);
            boss.TapeWrite.Relocate(symbiont, distance);
            symbiont.First = to;
            symbiont.Entry = symbiont.Entry + distance;
        }
    }
}
