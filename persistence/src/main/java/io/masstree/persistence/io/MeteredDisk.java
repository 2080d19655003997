package io.masstree.persistence.io;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A disk that reports how much is read from its files. It is a proxy so that every call goes
 * through unchanged: a wrapper that missed a default method would silently drop a safeguard.
 */
public final class MeteredDisk implements InvocationHandler {
  private final Object target;
  private final LongConsumer bytesRead;

  private MeteredDisk(Object target, LongConsumer bytesRead) {
    this.target = target;
    this.bytesRead = bytesRead;
  }

  /** Returns {@code disk}, with the length of each read going to {@code bytesRead}. */
  public static Disk of(Disk disk, LongConsumer bytesRead) {
    return meter(Disk.class, disk, Objects.requireNonNull(bytesRead, "bytesRead"));
  }

  private static <T> T meter(Class<T> type, T target, LongConsumer bytesRead) {
    InvocationHandler handler = new MeteredDisk(target, bytesRead);
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("equals")) {
      return proxy == arguments[0];
    } else if (method.getName().equals("readFully")) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    Object result;
    try {
      result = method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      throw Objects.requireNonNull(thrown.getCause());
    }
    if (method.getName().equals("read") && result instanceof Integer count) {
      bytesRead.accept(count);
    }
    return result instanceof DiskFile file ? meter(DiskFile.class, file, bytesRead) : result;
  }
}
