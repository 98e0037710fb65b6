namespace BossActors.Supervisor;

/// <summary>A time that is fixed, or drawn at random.</summary>
internal abstract record TimeLaw
{
    public abstract double Mean { get; }

    public abstract double Variance { get; }

    /// <param name="chance">From 0 up to 1.</param>
    public abstract double Draw(double chance);

    public abstract TimeLaw Times(double factor);

    internal sealed record Fixed(Micros Time) : TimeLaw
    {
        public override double Mean => Time;

        public override double Variance => 0;

        public override double Draw(double chance) => Time;

        public override TimeLaw Times(double factor) => new Fixed((Micros)(Time * factor));

        public override string ToString() => Describe(Time);
    }

    internal sealed record Exponential(double Average) : TimeLaw
    {
        public override double Mean => Average;

        public override double Variance => Average * Average;

        public override double Draw(double chance) => -Average * Log(1 - chance);

        public override TimeLaw Times(double factor) => new Exponential(Average * factor);

        public override string ToString() => $"exp({Describe(Average)})";

        /// <summary>
        /// By a series, since <see cref="Math.Log(double)"/> may differ in its last bit between hosts.
        /// </summary>
        private static double Log(double number)
        {
            const double LogOfTwo = 0.6931471805599453;
            const int Terms = 14;
            var exponent = Math.ILogB(number);
            var fraction = Math.ScaleB(number, -exponent);
            var ratio = (fraction - 1) / (fraction + 1);
            var sum = 0.0;
            for (var term = Terms - 1; term >= 0; term--)
                sum = (sum * ratio * ratio) + (1.0 / ((2 * term) + 1));
            return (exponent * LogOfTwo) + (2 * ratio * sum);
        }
    }

    internal sealed record Uniform(double Least, double Most) : TimeLaw
    {
        public override double Mean => (Least + Most) / 2;

        public override double Variance => (Most - Least) * (Most - Least) / 12;

        public override double Draw(double chance) => Least + (chance * (Most - Least));

        public override TimeLaw Times(double factor) => new Uniform(Least * factor, Most * factor);

        public override string ToString() => $"uniform({Describe(Least)}..{Describe(Most)})";
    }

    private static string Describe(double time) => $"{time / Duration.Millisecond:0.###}ms";
}
