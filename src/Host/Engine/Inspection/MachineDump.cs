namespace BossActors.Host.Engine;

/// <summary>A paused machine as lines of text: its registers, programs, queues and core.</summary>
internal sealed class MachineDump(Simulation simulation)
{
    private readonly Boss boss = simulation.Boss;

    public Symbols Symbols { get; } = new(simulation);

    /// <summary>The numbers of the sense indicators that are on.</summary>
    public static string SenseOf(Cpu cpu)
    {
        var on = Enumerable.Range(1, 8).Where(number => (cpu.Sense >> (number - 1) & 1) != 0).ToList();
        return on.Count == 0 ? "none" : string.Join(' ', on);
    }

    public IEnumerable<string> Registers()
    {
        var cpu = boss.Cpu;
        yield return $"CC   {Symbols.Instruction(cpu.Counter)}";
        foreach (var (word, number) in cpu.Ar.Zip([8, 4, 2, 1]))
            yield return $"AR{number} {string.Join("  ", "OIDA".Select(format => WordFormats.Show(format, word)))}";
        foreach (var row in Enumerable.Range(1, 15).Chunk(5))
            yield return string.Join("  ", row.Select(number => $"X{number, -3} {Octal.Address(cpu.Index[number])}"));

        var interrupts = cpu.InterruptsPrevented ? "prevented" : "allowed";
        yield return $"Comparison {cpu.Comparison.ToString().ToLowerInvariant()}; sense {SenseOf(cpu)}; "
            + $"interrupts {interrupts}; {cpu.Instructions:N0} instructions so far";
    }

    public IEnumerable<string> Programs() =>
        boss
            .Residents.OrderBy(resident => resident.First)
            .Select(resident =>
                $"{Octal.Address(resident.First)}-{Octal.Address(resident.End - 1)}  {resident.Name, -8}  {Standing(resident)}"
            );

    public IEnumerable<string> Queues()
    {
        foreach (var (name, dispatcher) in new[] { ("Tape read", boss.TapeRead), ("Tape write", boss.TapeWrite) })
        {
            if (dispatcher.IsIdle)
                yield return $"{name, -10}  idle";
            foreach (var (place, request) in dispatcher.Queue)
            {
                var function = new FunctionSpecification(new(request.Function));
                var what = $"{new DeviceId(function.Unit).Describe(function.Word)} on unit {function.Unit}";
                var age = Duration.Describe(simulation.Now - request.Since);
                yield return $"{name, -10}  {place, -17}  {NameOf(request.User), -8}  {what}, asked for {age} ago";
            }
        }

        var view = boss.View;
        var hopper = view.HopperIsEmpty ? ", hopper empty" : "";
        var typing =
            view.StillToType.Length > 0 ? $"still to type '{view.StillToType}'"
            : view.KeyboardIsOpen ? $"typed in so far '{view.TypedInSoFar}'"
            : "idle";
        yield return $"{"Reader", -10}  {view.CardImagesReady} images ready, {view.CardsCommitted} more cards committed{hopper}";
        yield return $"{"Punch", -10}  {view.PunchFunctionsIssued} functions issued";
        yield return $"{"Printer", -10}  {view.PrinterFunctionsIssued} functions issued";
        yield return $"{"Typewriter", -10}  {typing}";
    }

    /// <summary>
    /// Core as the manual's memory print lays it out, with the labels of each line's words beside it.
    /// </summary>
    public IEnumerable<string> Core(MemoryPrint print)
    {
        for (var at = print.First; at <= print.Last; )
        {
            var (line, next) = print.LineAt(boss.Core, at);
            var labels = Enumerable
                .Range(at, Math.Min(next, print.Last + 1) - at)
                .SelectMany(address => Symbols.At(address).Select(name => $"{name}={Octal.Address(address)}"));
            yield return $"{line}  {string.Join(' ', labels)}".TrimEnd();
            at = next;
        }
    }

    public string NameOf(int user) => boss.ProgramOf(user)?.Name ?? "BOSS";

    private string Standing(Resident resident)
    {
        var running = simulation.Machine.Ledger.Current == resident.Account;
        if (resident == boss.View.Principal)
        {
            var doing = running ? "running" : "interrupted";
            return $"principal program, {(boss.View.PrincipalIsDumped ? "dumped to tape" : doing)}";
        }

        var waiting = resident.Running ? "interrupted" : "released";
        return $"symbiont on channel {resident.Channel}, {(running ? "running" : waiting)}";
    }
}
