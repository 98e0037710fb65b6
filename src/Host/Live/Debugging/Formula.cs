using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>
/// A sum or a comparison of registers, words and numbers: a breakpoint's condition, or a value to show.
/// </summary>
internal abstract record Formula
{
    /// <summary>Whether it has a number such as <c>:100</c>, which says that its words hold decimal digits.</summary>
    protected virtual bool HasDecimal => false;

    /// <summary>False, too, while a program that it names is not in core.</summary>
    public bool Holds(Boss boss) => ValueIn(new(boss, boss.Cpu, HasDecimal)) is not (null or 0);

    /// <param name="cpu">The registers that it means.</param>
    public string Show(Boss boss, Cpu cpu)
    {
        var scope = new Scope(boss, cpu, HasDecimal);
        var value = ValueIn(scope) ?? throw new InputException("it names a word that is not in core");
        return this switch
        {
            InRegister(var register) => register.Show(cpu),
            WordAt word => WordText.Full(word.In(scope).GetValueOrDefault()),
            Comparing or Both or Either => value != 0 ? "true" : "false",
            _ when HasDecimal => $"{(value < 0 ? "-" : "")}:{Math.Abs(value)}",
            _ => WordText.Plain(value),
        };
    }

    /// <summary>Null if it names a word that is not in core.</summary>
    protected abstract long? ValueIn(Scope scope);

    internal readonly record struct Scope(Boss Boss, Cpu Cpu, bool IsDecimal)
    {
        public long ValueOf(Word word) =>
            IsDecimal ? (word.IsMinus ? -1 : 1) * ExcessThree.Decode(word.Absolute) : word.Value;
    }

    internal sealed record Number(long Value, bool IsDecimal = false) : Formula
    {
        protected override bool HasDecimal => IsDecimal;

        protected override long? ValueIn(Scope scope) => Value;
    }

    internal sealed record InRegister(Register Register) : Formula
    {
        protected override long? ValueIn(Scope scope) =>
            Register.HoldsAddress ? Register.Read(scope.Cpu).Bits : scope.ValueOf(Register.Read(scope.Cpu));
    }

    internal sealed record AddressOf(Location Location) : Formula
    {
        protected override long? ValueIn(Scope scope) => Location.In(scope.Boss);
    }

    internal sealed record WordAt(Formula Address) : Formula
    {
        public Word? In(Scope scope) =>
            Address.ValueIn(scope with { IsDecimal = false }) is { } at and >= 0 && at < scope.Boss.Core.Size
                ? scope.Boss.Core[(int)at]
                : null;

        protected override long? ValueIn(Scope scope) => In(scope) is { } word ? scope.ValueOf(word) : null;
    }

    /// <param name="Sign">1 to add, and -1 to subtract.</param>
    internal sealed record Sum(Formula Left, int Sign, Formula Right) : Formula
    {
        protected override bool HasDecimal => Left.HasDecimal || Right.HasDecimal;

        protected override long? ValueIn(Scope scope) => Left.ValueIn(scope) + (Sign * Right.ValueIn(scope));
    }

    internal sealed record Comparing(Formula Left, string Relation, Formula Right) : Formula
    {
        protected override long? ValueIn(Scope scope)
        {
            scope = scope with { IsDecimal = Left.HasDecimal || Right.HasDecimal };
            if (Left.ValueIn(scope) - Right.ValueIn(scope) is not { } difference)
                return null;
            var holds = Relation switch
            {
                "<" => difference < 0,
                "<=" => difference <= 0,
                ">" => difference > 0,
                ">=" => difference >= 0,
                "!=" => difference != 0,
                _ => difference == 0,
            };
            return holds ? 1 : 0;
        }
    }

    internal sealed record Both(Formula Left, Formula Right) : Formula
    {
        protected override long? ValueIn(Scope scope) => Left.IsTrueIn(scope) && Right.IsTrueIn(scope) ? 1 : 0;
    }

    internal sealed record Either(Formula Left, Formula Right) : Formula
    {
        protected override long? ValueIn(Scope scope) => Left.IsTrueIn(scope) || Right.IsTrueIn(scope) ? 1 : 0;
    }

    private bool IsTrueIn(Scope scope) => ValueIn(scope) is not (null or 0);
}
