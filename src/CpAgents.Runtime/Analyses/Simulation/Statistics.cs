namespace CpAgents.Engine.Analyses;

/// <summary>Intervals of 95% confidence.</summary>
static class Statistics
{
    /// <summary>The 97.5% quantile of the normal distribution.</summary>
    const double Z = 1.959963984540054;

    /// <summary>That of Student's t, for 1 to 9 degrees of freedom.</summary>
    static ReadOnlySpan<double> FewDegrees => [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622];

    /// <summary>Wilson's score interval, which stays meaningful when no run or every run succeeds.</summary>
    public static (double Low, double High) Wilson(long successes, long runs)
    {
        if (runs == 0) return (0, 1);
        double middle = successes + (Z * Z / 2);
        double half = Z * Math.Sqrt(((double)successes * (runs - successes) / runs) + (Z * Z / 4));
        double scale = runs + (Z * Z);

        // At the ends, rounding must not leave the interval short of 0 or 1.
        double low = successes == 0 ? 0 : (middle - half) / scale;
        double high = successes == runs ? 1 : (middle + half) / scale;
        return (low, high);
    }

    /// <summary>
    /// The runs that reach a precision whatever the probability is. To stop as soon as an interval is narrow would bias it.
    /// </summary>
    public static long RunsFor(double precision) => (long)Math.Ceiling(Z * Z / (4 * precision * precision));

    /// <summary>The 97.5% quantile of Student's t, by its expansion in the degrees of freedom where that is good to four digits.</summary>
    public static double Student(int degrees)
    {
        if (degrees <= FewDegrees.Length) return FewDegrees[degrees - 1];
        const double Z2 = Z * Z;
        const double First = (Z2 + 1) / 4;
        const double Second = ((((5 * Z2) + 16) * Z2) + 3) / 96;
        const double Third = ((((((3 * Z2) + 19) * Z2) + 17) * Z2) - 15) / 384;
        return Z * (1 + ((First + ((Second + (Third / degrees)) / degrees)) / degrees));
    }
}
