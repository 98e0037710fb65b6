namespace BossActors.Host.Study;

/// <summary>Undoes traced slices, act by act, and moves each strand to where its bits were before.</summary>
internal sealed class BackwardWalk(MediaCrossing media, Origins origins)
{
    private readonly StrandSet strands = new();

    // BOSS reads all that it moves within core before it writes any, so these go on from the start of the routine.
    private readonly List<(Spot Spot, Strand Strand)> moved = [];

    // Registers that BOSS kept outside core go on from where the processor last had the same in them all.
    private readonly List<(int[] Registers, List<(Spot Spot, Strand Strand)> Strands)> parked = [];
    private int? blockNumber;
    private bool anyReceived;

    /// <summary>Whether only a trace of every slice can tell what happens next.</summary>
    public bool IsInRegisters => strands.AnyInRegisters || parked.Count > 0;

    public IEnumerable<Address> WantedWords => strands.Spots(SpotKind.Core).Select(spot => spot.Number);

    public void Want(Spot spot, Strand strand) => strands.Add(spot, strand);

    /// <param name="machine">As it was at the end of the slice. It is left as it was at the start.</param>
    public void Undo(SliceTrace trace, Machine machine)
    {
        var change = trace.Changes.Count - 1;
        var naming = trace.Namings.Count - 1;
        for (var act = trace.Acts.Count - 1; act >= 0; act--)
        {
            while (trace.Namings[naming].Act > act)
                naming--;
            var here = new Position(trace, machine, trace.Acts[act], trace.Namings[naming].Naming);
            var storesWanted = false;
            for (; change >= 0 && trace.Changes[change].Act == act; change--)
                storesWanted |= Undo(trace.Changes[change], here);
            if (here.Act.Agent != Agent.Program)
                LeaveRoutine(machine);
            else if ((storesWanted || strands.AnyInRegisters) && InstructionFlow.At(here.Act.At, machine) is { } flow)
                Follow(flow, here);
        }
    }

    /// <summary>Ends the strands that are left, at the start of the run.</summary>
    public void End(string what)
    {
        var inMachine = strands.TakeAll(SpotKind.Core).Concat(strands.TakeAll(SpotKind.Register));
        var left = inMachine.Concat(parked.SelectMany(those => those.Strands)).Select(one => one.Strand);
        foreach (var strand in left.Concat(media.TakeAll()))
            origins.Add(OriginKind.Other, what, strand);
    }

    public static Word ValueAt(Spot spot, Machine machine) =>
        spot.Kind == SpotKind.Core ? machine.Core.Peek(spot.Number)
        : spot.Number < Spot.ArithmeticRegisters ? machine.Cpu.Ar[spot.Number]
        : new(machine.Cpu.Index[spot.Number - Spot.ArithmeticRegisters + 1]);

    private static void Put(Spot spot, int bits, Machine machine)
    {
        if (spot.Kind == SpotKind.Core)
            machine.Core.Words[spot.Number] = new(bits);
        else if (spot.Number < Spot.ArithmeticRegisters)
            machine.Cpu.Ar[spot.Number] = new(bits);
        else
            machine.Cpu.Index[spot.Number - Spot.ArithmeticRegisters + 1] = bits;
    }

    private static int[] RegistersOf(Machine machine) => machine.Cpu.Environment()[^Spot.Registers..];

    /// <returns>Whether an instruction has stored a word that is wanted.</returns>
    private bool Undo(Change change, Position here)
    {
        switch (change.Kind)
        {
            case ChangeKind.Set when here.Act.Agent == Agent.Program:
                Put(change.Spot, change.Detail, here.Machine);
                return strands.Has(change.Spot);
            case ChangeKind.Set or ChangeKind.Patch:
                Put(change.Spot, change.Detail, here.Machine);
                var maker = change.Kind == ChangeKind.Patch ? new(here.Act.Time, Agent.Operator) : here.Act;
                foreach (var strand in strands.Take(change.Spot))
                    EndAt(maker, change.Spot, strand, here.Naming);
                break;
            case ChangeKind.Copy:
                Unpark(here.Machine);
                Follow(here.Trace.Copies[change.Detail], here);
                break;
            case ChangeKind.Send:
                var sent = media.Sent(here.Trace.Functions[change.Detail].Ticket);
                blockNumber = sent?.Block;
                foreach (var (word, strand) in sent?.Strands ?? [])
                    strands.Add(word, strand);
                break;
            case ChangeKind.Receive when anyReceived:
                var (ticket, function) = here.Trace.Functions[change.Detail];
                foreach (var (word, strand) in strands.TakeAll(SpotKind.Block))
                    media.Received(ticket, new(function), word, strand);
                anyReceived = false;
                break;
            case ChangeKind.RegistersRestored when strands.AnyInRegisters:
                parked.Add((RegistersOf(here.Machine), strands.TakeAll(SpotKind.Register)));
                break;
        }

        return false;
    }

    private void LeaveRoutine(Machine machine)
    {
        foreach (var (spot, strand) in moved)
            strands.Add(spot, strand);
        moved.Clear();
        Unpark(machine);
    }

    private void Unpark(Machine machine)
    {
        if (parked.Count == 0)
            return;
        var now = RegistersOf(machine);
        foreach (var those in parked.FindAll(those => those.Registers.AsSpan().SequenceEqual(now)))
        {
            parked.Remove(those);
            foreach (var (spot, strand) in those.Strands)
                strands.Add(spot, strand);
        }
    }

    private void Follow(Copy copy, Position here)
    {
        for (var i = 0; i < copy.Count; i++)
        {
            foreach (var strand in strands.Take(copy.To.Plus(i)))
                Follow(copy.By, copy.From.Plus(i), copy.To.Plus(i), strand, here);
        }
    }

    private void Follow(Act by, Spot from, Spot to, Strand strand, Position here)
    {
        var isSent = to.Kind == SpotKind.Block;
        if (isSent)
            strand = strand with { Value = ValueAt(from, here.Machine) };
        strand = strand.After(by, here.Naming, from, to);
        if (isSent)
            strand = strand.InBlock(blockNumber);
        if (from.Kind == SpotKind.Core && !by.IsOperationalControl)
            strand = strand with { KnownAs = (here.Naming, from.Number) };
        anyReceived |= from.Kind == SpotKind.Block;
        if (from.Kind == SpotKind.Core && to.Kind == SpotKind.Core)
            moved.Add((from, strand));
        else
            strands.Add(from, strand);
    }

    private void Follow(InstructionFlow flow, Position here)
    {
        var targets = flow.Targets;
        if (!Array.Exists(targets, strands.Has))
            return;

        // One target can be another's source, so all are taken first.
        var taken = Array.ConvertAll(targets, strands.Take);
        for (var target = 0; target < targets.Length; target++)
        {
            foreach (var strand in taken[target])
            {
                var kept = strand.Mask & flow.Kept(target);
                if (kept != 0)
                    strands.Add(
                        targets[target],
                        strand with
                        {
                            Mask = kept,
                            Value = ValueAt(targets[target], here.Machine),
                        }
                    );
                if (kept != strand.Mask)
                    Follow(flow, target, strand with { Mask = strand.Mask & ~kept }, here);
            }
        }
    }

    private void Follow(InstructionFlow flow, int target, Strand strand, Position here)
    {
        var to = flow.Targets[target];
        var sources = flow.Sources(target, strand.Mask).ToList();
        foreach (var (from, mask) in sources)
        {
            var earlier = strand.After(here.Act, here.Naming, from, to) with
            {
                Mask = mask,
                Value = ValueAt(from, here.Machine),
                KnownAs = from.Kind == SpotKind.Core ? (here.Naming, from.Number) : null,
            };
            strands.Add(from, earlier);
        }

        if (sources.Count > 0)
            return;
        var what = $"{flow.WhatItMakes}, from {here.Naming.Describe(here.Act)}";
        origins.Add(OriginKind.Constant, what, strand.After(here.Act, here.Naming, null, to));
    }

    private void EndAt(Act maker, Spot spot, Strand strand, Naming naming)
    {
        var ended = strand.After(maker, naming, null, spot);
        var isTypedIn =
            spot.Kind == SpotKind.Core && (uint)(spot.Number - ExecutiveMap.LineBuffer) < ExecutiveMap.LineBufferWords;
        if (maker.Agent == Agent.Operator || isTypedIn)
            origins.Add(OriginKind.Operator, "what the operator keyed in", ended);
        else if (
            maker.IsOperationalControl
            && strand.KnownAs is var (names, address)
            && names.AsLoaded(address) is { } word
        )
            origins.Add(OriginKind.Constant, word, ended);
        else
            origins.Add(OriginKind.Other, $"a value made by {naming.Who(maker)}", ended);
    }

    private readonly record struct Position(SliceTrace Trace, Machine Machine, Act Act, Naming Naming);
}
