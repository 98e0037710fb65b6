using Google.Protobuf;

namespace BossActors.Supervisor;

/// <summary>The basic dispatcher of one tape synchronizer (manual IV.A.4, IV.A.5 and IV.D).</summary>
internal sealed class TapeDispatcher
{
    /// <summary>The active function and the one in the standby location.</summary>
    private const int Places = 2;

    /// <summary>
    /// In place of a slot, says that no reservation was served. Its time comes after those of the slots.
    /// </summary>
    private const int NoSlot = TapeSide.Slots;

    private static readonly TapeRequest Blank = new();

    private readonly Boss boss;
    private readonly TapeDispatcherState state;
    private readonly TapeSide side;
    private readonly IDispatchPolicy policy;
    private readonly Recycler<TapeRequest> requests = new();

    public TapeDispatcher(Boss boss, TapeDispatcherState state, TapeSide side)
    {
        this.boss = boss;
        this.state = state;
        this.side = side;
        Recovery = new(boss, state, side.Channel);
        policy = boss.Settings.Policy();
        if (PolicyNames.IsFor(state.PolicyName, policy))
            policy.Restore(state.Policy.Span);
        while (state.Reserved.Count < TapeSide.Slots)
            state.Reserved.Add(new TapeRequest { User = User.Principal });
    }

    public bool IsIdle => state.Issued.Count == 0;

    /// <summary>The active request, and then the one that stands by.</summary>
    public IReadOnlyList<TapeRequest> Issued => state.Issued;

    /// <summary>How many of those the synchronizer has.</summary>
    public int InHardware => state.InHardware;

    public TapeRecovery Recovery { get; }

    /// <summary>How many requests are in hand, the active one included.</summary>
    public int Length
    {
        get
        {
            var length = state.Issued.Count;
            for (var slot = 0; slot < TapeSide.Slots; slot++)
                length += ReservationWord(slot).Magnitude == 0 ? 0 : 1;
            return length;
        }
    }

    /// <summary>The requests that are waiting in reservation words.</summary>
    public IEnumerable<TapeRequest> Reserved =>
        Enumerable
            .Range(0, TapeSide.Slots)
            .Where(slot => ReservationWord(slot).Magnitude != 0)
            .Select(slot => new TapeRequest(state.Reserved[slot])
            {
                Slot = slot,
                Demand = ReservationWord(slot).IsMinus,
            });

    /// <summary>The requests in hand, each with its place: active, standby, or a reservation word.</summary>
    public IEnumerable<(string Place, TapeRequest Request)> Queue =>
        state
            .Issued.Select((request, i) => (i == 0 ? "active" : "standby", request))
            .Concat(
                Reserved.Select(request =>
                    ($"class {side.Classes[request.Slot]} {(request.Demand ? "demand" : "request")}", request)
                )
            );

    private bool StoresChannel => !side.Writes && boss.Core[ExecutiveMap.StoreChannelSwitch].IsMinus;

    /// <summary>How many functions the synchronizer may hold at once.</summary>
    private int HardwarePlaces => StoresChannel ? 1 : Places;

    public void SavePolicy()
    {
        state.Policy = ByteString.CopyFrom(policy.Save());
        state.PolicyName = PolicyNames.Of(policy);
    }

    public void Reset()
    {
        state.Issued.Clear();
        state.Parked.Clear();
        state.InHardware = 0;
        state.WaitingUsers = 0;
        Recovery.End();
    }

    /// <summary>RTRQ and WTRQ: the first line back is the deferred return, the second the accepted.</summary>
    public void Request(int user, Address back)
    {
        var cpu = boss.Cpu;
        var mine = 1 << user;
        if (new FileClaims(boss).StopsIntruder(new FunctionSpecification(cpu.Ar[Cpu.Ar8]).Unit, back))
            return;
        if (Place(user, cpu.Ar[Cpu.Ar8]) is not { } accepted)
        {
            // A request after a deferred return loops here until the reservation word is free.
            state.WaitingUsers |= mine;
            cpu.Waiting = true;
            return;
        }

        accepted &= (state.WaitingUsers & mine) == 0;
        state.WaitingUsers &= ~mine;
        boss.Releases.AskedAboutTape(side.Channel, cpu.Ar[Cpu.Ar8]);
        cpu.Counter = back + (accepted ? RequestLine.Accepted : RequestLine.Deferred);
        boss.Accounts.Charge(accepted ? side.Accepted : side.Deferred);
    }

    /// <summary>
    /// Takes a request. Returns whether it went to the synchronizer at once, or null if its reservation word is in use.
    /// </summary>
    public bool? Place(int user, Word function)
    {
        var slot = side.SlotOf(user, boss.Machine.Channels);
        if (ReservationWord(slot).Magnitude != 0)
            return null;

        function = function.With(FunctionSpecification.InterruptBit, true);
        var accepted = state.Issued.Count < Places;
        var request = (accepted ? requests.Take() : state.Reserved[slot]).CopyFrom(Blank);
        request.Function = function.Magnitude;
        request.User = user;
        request.Order = state.Requests++;
        request.Since = boss.Cpu.Now;
        request.Issued = boss.Cpu.Now;
        request.Slot = slot;
        if (accepted)
            state.Issued.Add(request);
        else
            boss.Core[side.Reservations + slot] = function;

        boss.Observer?.Requested(side.Channel, user, function.Absolute);
        if (accepted)
            LoadStandby();
        return accepted;
    }

    /// <summary>RTVF returns not ready, then ready; WTVF has its end-of-tape return between the two.</summary>
    public void Verify(Address back)
    {
        var function = boss.Cpu.Ar[Cpu.Ar8];
        var ready = !IsOutstanding(function);
        boss.Releases.AskedAboutTape(side.Channel, ready ? function : default);
        boss.Cpu.Counter = back + (ready ? ReadyLine(function) : TapeVerifyLine.NotReady);
        if (!ready)
            boss.Accounts.ChargeNotReady(side.NotReady);
        else if (new FileClaims(boss).TellOutcome())
            boss.Accounts.Charge(side.Ready);
        else
            boss.Accounts.ChargeReady(side.Ready);
    }

    /// <summary>
    /// Compares whole words, so a function that lacked its interrupt bit is never found (manual IV.C.4).
    /// </summary>
    public bool IsOutstanding(Word function)
    {
        for (var i = 0; i < state.Issued.Count; i++)
        {
            if (state.Issued[i].Function == function.Magnitude)
                return true;
        }

        for (var slot = 0; slot < TapeSide.Slots; slot++)
        {
            if (ReservationWord(slot).Magnitude == function.Magnitude && function.Magnitude != 0)
                return true;
        }

        for (var i = 0; i < state.Parked.Count; i++)
        {
            if (state.Parked[i].Function == function.Magnitude)
                return true;
        }

        return false;
    }

    /// <summary>Whether anyone has a function for a unit that is not done with.</summary>
    public bool HasWorkOn(int unit) =>
        state.Issued.Concat(Reserved).Concat(state.Parked).Any(request => FunctionOf(request).Unit == unit);

    public bool HasWorkFor(int user) =>
        state.Issued.Any(request => request.User == user)
        || state.Reserved.Where((_, slot) => ReservationWord(slot).Magnitude != 0).Any(request => request.User == user);

    /// <summary>Drops a killed program's reservation, and stops retrying its functions.</summary>
    public void Abandon(int user)
    {
        state.WaitingUsers &= ~(1 << user);
        foreach (var request in state.Issued)
            request.Abandoned |= request.User == user;
        var slot = side.SlotOf(user, boss.Machine.Channels);
        if (state.Reserved[slot].User == user)
            boss.Core[side.Reservations + slot] = Word.Zero;
        foreach (var request in state.Parked.Where(request => request.User == user).ToList())
            state.Parked.Remove(request);
    }

    /// <summary>Takes up again the functions that were put aside while SUCO worked.</summary>
    public void Unpark()
    {
        state.Issued.Add(state.Parked);
        state.Parked.Clear();
        LoadStandby();
    }

    /// <summary>Follows a symbiont that is moved while its functions are put aside.</summary>
    public void Relocate(Resident symbiont, int distance)
    {
        foreach (var request in state.Parked.Where(request => request.User == symbiont.Channel))
            request.Function = symbiont.Follow(new(request.Function), distance).Bits;
    }

    public void Interrupt(Completion completion)
    {
        var indicators = (Indicators)completion.Indicators;
        boss.Units.Follow(completion, state.Issued.Count > 0 ? state.Issued[0].User : User.Principal);
        if (state.Issued is not [var request, ..] || (!state.Repositioning && request.Function != completion.Function))
        {
            // A program has gone to the channel behind the dispatcher's back.
            boss.Accounts.Charge(side.Interrupt + NoSlot);
            return;
        }

        if (request.Started == 0)
            request.Started = completion.Started;

        // After an error the synchronizer has let go of the standby function too.
        state.InHardware = (indicators & Indicators.Errors) != 0 ? 0 : Math.Max(0, state.InHardware - 1);
        if (Recovery.Retries(request, indicators))
        {
            var inSucosWay = boss.State.Parking && request.User != User.Supervisor;
            if (inSucosWay && !state.Repositioning && !request.Abandoned)
                Park(request.User);
            else
                Recovery.Reissue(FunctionOf(request));
            boss.Accounts.Charge(side.Interrupt);
            return;
        }

        state.Issued.RemoveAt(0);
        Record(request, completion);
        new TapeLosses(boss).NoteEnd(request, completion);
        boss.Observer?.Served(side.Channel, request, completion.Ended);
        var served = Serve();
        LoadStandby();
        boss.Releases.TapeInterrupted(side.Channel, request);
        boss.Accounts.Charge(side.Interrupt + served);
        requests.Return(request);
    }

    private static FunctionSpecification FunctionOf(TapeRequest request) => new(new(request.Function));

    private Word ReservationWord(int slot) => boss.Core[side.Reservations + slot];

    private int ReadyLine(Word function)
    {
        if (!side.Writes)
            return TapeVerifyLine.ReadReady;
        var unit = boss.State.Units[new FunctionSpecification(function).Unit];
        return unit.AtEnd ? TapeVerifyLine.WriteEndOfTape : TapeVerifyLine.WriteReady;
    }

    /// <summary>
    /// Puts aside a program's function that keeps failing, and its later ones, so that SUCO can work [R].
    /// </summary>
    private void Park(int user)
    {
        Recovery.End();
        foreach (var request in state.Issued.Where(request => request.User == user).ToList())
        {
            state.Issued.Remove(request);
            state.Parked.Add(request);
        }

        foreach (var request in Reserved.Where(request => request.User == user).ToList())
        {
            request.Function = ReservationWord(request.Slot).With(FunctionSpecification.InterruptBit, true).Magnitude;
            boss.Core[side.Reservations + request.Slot] = Word.Zero;
            state.Parked.Add(request);
        }

        for (var place = 0; place < Places; place++)
            Serve();
        LoadStandby();
    }

    private void Record(TapeRequest request, Completion completion)
    {
        var function = new FunctionSpecification(new(request.Function));
        var flags = (Indicators)completion.Indicators & ~Indicators.Finished;
        if (function.Tape == TapeFunction.LoadPointTest && flags != Indicators.None)
            boss.Core[ExecutiveMap.ChannelStore + function.Unit] = new((int)flags);
        if (function.Reads && StoresChannel)
            boss.Core[ExecutiveMap.ChannelStore + function.Unit] = new(completion.MemoryCounter);
        if (function.Reads && request.User == User.Supervisor)
            boss.State.LastBlockWords =
                flags == Indicators.None ? Math.Max(0, completion.MemoryCounter - function.Address) : 0;
    }

    /// <summary>
    /// Moves the reservation that the policy picks to the place that has come free. Returns its slot, or
    /// <see cref="NoSlot"/>.
    /// </summary>
    private int Serve()
    {
        if (state.Issued.Count >= Places)
            return NoSlot;
        Span<Reservation> waiting = stackalloc Reservation[TapeSide.Slots];
        var count = 0;
        for (var slot = 0; slot < TapeSide.Slots; slot++)
        {
            var word = ReservationWord(slot);
            if (word.Magnitude == 0)
                continue;
            var made = state.Reserved[slot];
            waiting[count++] = new()
            {
                Slot = slot,
                PriorityClass = side.Classes[slot],
                IsDemand = word.IsMinus && boss.Settings.Demands,
                IsPrincipal = made.User is User.Principal or User.Supervisor,
                Arrival = made.Order,
                Waited = TimeSpan.FromMicroseconds(boss.Cpu.Now - made.Since),
                Unit = new FunctionSpecification(word).Unit,
            };
        }

        if (count == 0)
            return NoSlot;
        var chosen = Choose(waiting[..count]);
        boss.Observer?.Chose(side.Channel, waiting[..count], chosen);
        var request = requests.Take().CopyFrom(state.Reserved[chosen.Slot]);
        request.Slot = chosen.Slot;
        request.Demand = chosen.IsDemand;
        request.Issued = boss.Cpu.Now;
        request.Function = ReservationWord(chosen.Slot).With(FunctionSpecification.InterruptBit, true).Magnitude;
        boss.Core[side.Reservations + chosen.Slot] = Word.Zero;
        state.Issued.Add(request);
        return chosen.Slot;
    }

    private Reservation Choose(ReadOnlySpan<Reservation> waiting)
    {
        Reservation chosen;
        try
        {
            chosen = policy.Choose(waiting);
        }
        catch (Exception error) when (policy is not RankingPolicy)
        {
            throw new InputException(
                $"the policy {policy.GetType().FullName} failed: {error.GetType().Name}: {error.Message}"
            );
        }

        return waiting.Contains(chosen)
            ? chosen
            : throw new InputException(
                $"the policy {policy.GetType().FullName} chose a reservation that was not waiting"
            );
    }

    // In start-stop mode a function is not put in standby until the one before has been seen to (manual IV.A.4.e).
    private void LoadStandby()
    {
        new ExecutiveTables(boss).ShowActive(side.Channel, IsIdle ? 0 : state.Issued[0].Function);
        while (!Recovery.InProgress && state.InHardware < Math.Min(state.Issued.Count, HardwarePlaces))
            boss.Machine.Channels.LoadStandby(side.Channel, new(state.Issued[state.InHardware++].Function));
    }
}
