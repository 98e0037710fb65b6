namespace BossActors.Synchronizers;

/// <summary>
/// How the clock bears on a device's next functions. From <paramref name="From"/> up to <paramref name="Until"/>, it
/// decides only whether a function finds the device still moving.
/// </summary>
/// <param name="Motion">Null for a device that starts every function from rest.</param>
internal readonly record struct Outlook(Micros From, Micros Until, Motion? Motion = null);

/// <summary>
/// A function that comes no more than <paramref name="Grace"/> after <paramref name="End"/> is timed from that end.
/// </summary>
internal readonly record struct Motion(Micros End, Micros Grace);
