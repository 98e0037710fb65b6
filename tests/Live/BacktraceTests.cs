namespace BossActors.Tests;

public sealed class BacktraceTests
{
    private const int MostWrong = 20;

    /// <summary>
    /// The calls that are read from the source and from core, against a log of those that were really made.
    /// </summary>
    [Theory, InlineData("night-shift"), InlineData("payroll"), InlineData("bad-night")]
    public async Task The_calls_are_those_that_the_program_made_and_has_not_returned_from(string example)
    {
        var scenario = Scenario.Read(Examples.Source(example));
        using var simulation = new Simulation(null, scenario, null);
        var machine = simulation.Machine;
        Dictionary<int, List<(Address Call, Address ExitLine)>> stacks = [];
        HashSet<(string Program, Address At, int Depth)> seen = [];
        SortedSet<string> wrong = [];
        simulation.Events.Stepping += Check;

        await simulation.RunThrough();

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.Contains(seen, each => each.Depth >= 3);

        void Check()
        {
            var at = machine.Cpu.Counter;
            if (
                simulation.Boss.ProgramOf(simulation.Boss.Releases.Running?.Channel ?? User.Principal)
                    is not { } program
                || !program.Holds(at)
            )
                return;
            if (!stacks.TryGetValue(program.Account, out var stack))
                stacks[program.Account] = stack = [];
            if (wrong.Count < MostWrong && seen.Add((program.Name, at - program.First, stack.Count)))
            {
                var found = LoadedProgram.At(at, simulation).CallsTo(at).Select(call => call - program.First);
                if (!found.SequenceEqual(stack.Select(each => each.Call).Reverse()))
                    wrong.Add($"{new Symbols(simulation).Instruction(at)}: {found.Count()} calls, not {stack.Count}");
            }

            var instruction = new Instruction(machine.Core[at]);
            var mnemonic = InstructionSet.Decode(instruction)?.Mnemonic;
            var target = Operand.Of(instruction, machine.Cpu, machine.Core).Last;
            if (mnemonic == Mnemonic.SLJ && program.Holds(target))
                stack.Add((at - program.First, target - program.First));
            else if (instruction.Indirect && IsTaken(mnemonic))
                Return(stack, instruction.M + machine.Cpu.Index[instruction.Index] - program.First);
            else if (IsTaken(mnemonic) && program.Holds(target))
                LeaveFor(stack, target - program.First);
        }

        bool IsTaken(Mnemonic? mnemonic) =>
            mnemonic switch
            {
                Mnemonic.J => true,
                Mnemonic.JE => machine.Cpu.Comparison.HasFlag(Comparison.Equal),
                Mnemonic.JG => machine.Cpu.Comparison.HasFlag(Comparison.Greater),
                Mnemonic.JL => machine.Cpu.Comparison.HasFlag(Comparison.Low),
                Mnemonic.JP => !machine.Cpu.Ar[4 - new Instruction(machine.Core[machine.Cpu.Counter]).Register].IsMinus,
                _ => false,
            };

        // SORT has a subroutine that does not always return, but may jump back into the main program.
        static void LeaveFor(List<(Address Call, Address ExitLine)> stack, Address target)
        {
            if (stack is [.., var innermost] && target < innermost.ExitLine)
                stack.RemoveAt(stack.Count - 1);
        }

        static void Return(List<(Address Call, Address ExitLine)> stack, Address exitLine)
        {
            if (stack.FindLastIndex(each => each.ExitLine == exitLine) is >= 0 and var level)
                stack.RemoveRange(level, stack.Count - level);
        }
    }
}
