namespace BossActors.Host.Engine;

/// <summary>Drives a simulation's processor, and carries its requests to the devices and their answers back.</summary>
internal interface IDeviceHost : IDisposable
{
    /// <summary>Takes a request from the processor.</summary>
    void Send(Request request);

    /// <summary>Runs the machine to a time or a pause, and until every request has been answered.</summary>
    Task RunUntil(Micros time);

    /// <summary>In the order of the devices' numbers.</summary>
    Task<DeviceSaved[]> SaveDevices();

    /// <summary>The task ends when all that it started has gone.</summary>
    Task Stop();
}
