using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace BossActors.Processor;

/// <summary>
/// The most visited instructions of a trace, as one method of the host. Before each it checks that core still holds the
/// word that was compiled, so nothing has to tell it when a program or a channel writes into code.
/// </summary>
internal sealed class CompiledCode
{
    /// <summary>The host's compiler stops optimising a method that is much longer.</summary>
    private const int MostInstructions = 256;

    private readonly Cpu cpu;
    private readonly Word[] words;
    private readonly short[] entries = new short[Core.Largest + 1];
    private readonly Method method;

    public CompiledCode(Cpu cpu, Core core, IReadOnlyDictionary<Address, Visits> trace)
    {
        this.cpu = cpu;
        words = core.Words;
        var chosen = trace.Keys.Where(at => at < core.Size - 1 && CodeWriter.Takes(new(core[at]))).ToList();
        chosen.Sort((one, other) => (trace[other].Count, one).CompareTo((trace[one].Count, other)));
        chosen = [.. chosen.Take(MostInstructions).Order()];
        for (var i = 0; i < chosen.Count; i++)
            entries[chosen[i]] = (short)(i + 1);

        var built = new DynamicMethod(
            nameof(CompiledCode),
            typeof(long),
            [.. CodeWriter.Parameters],
            typeof(CompiledCode).Module,
            skipVisibility: true
        );
        new CodeWriter(built.GetILGenerator(), core, chosen).Write(trace);
        method = (Method)built.CreateDelegate(typeof(Method), cpu);
    }

    private delegate long Method(
        ref Word core,
        ref Word ar,
        ref Address index,
        ref short entries,
        long left,
        ref Exit exit
    );

    /// <summary>
    /// Runs until the budget is spent or it has no code for an instruction, and returns what is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Run(long left, ref Exit exit) =>
        entries[cpu.Counter] == 0
            ? left
            : method(ref words[0], ref cpu.Ar[0], ref cpu.Index[0], ref entries[0], left, ref exit);
}
