package io.masstree.persistence;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Loads the store and its tests anew, so that the store can run out of heap wherever it allocates:
 * at each object, array and lambda, before each call that adds to a collection or writes to a tree,
 * and before and after each call of the disk.
 */
public final class FaultyHeap extends ClassLoader {
  private static final String PACKAGE = Store.class.getPackageName();
  private static final String STORE_CLASSES = locationOf(Store.class.getName());
  private static final Pattern DISK =
      Pattern.compile(".*/io/(Disk|DiskFile|LockFile)\\.(?!close).*");
  private static final Pattern ALLOCATING =
      Pattern.compile(
          ".*\\.(clone|iterator|stream|copyOf|copyOfRange|getBytes|allocate|wrap|of|start)"
              + "|java/util/.*\\.(add|put|computeIfAbsent|entrySet|keySet|values)"
              + "|io/masstree/[A-Za-z]*\\.(put|remove|removeRange|fork|snapshot|cursor|diff)");

  private static volatile Predicate<String> exhausted = site -> false;

  private FaultyHeap() {
    super(FaultyHeap.class.getClassLoader());
  }

  /** Runs a static method of a test class on such a store. */
  static void run(Class<?> test, String method, String argument) throws Throwable {
    Method body =
        new FaultyHeap().loadClass(test.getName()).getDeclaredMethod(method, String.class);
    body.setAccessible(true);
    try {
      body.invoke(null, argument);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  /** Decides from now on which allocations fail, given a name for their place in the code. */
  public static void failWhen(Predicate<String> sites) {
    exhausted = sites;
  }

  /** Is called by the store's classes. */
  public static void allocate(String site) {
    if (exhausted.test(site)) {
      throw new OutOfMemoryError(site);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith(PACKAGE) || name.equals(FaultyHeap.class.getName())) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = resource(name).openStream()) {
      byte[] code = in.readAllBytes();
      boolean ofStore = locationOf(name).equals(STORE_CLASSES);
      code = ofStore ? instrument(name.substring(PACKAGE.length() + 1), code) : code;
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static URL resource(String className) {
    return FaultyHeap.class.getResource("/" + className.replace('.', '/') + ".class");
  }

  private static String locationOf(String className) {
    String url = resource(className).toString();
    return url.substring(0, url.length() - className.length() - ".class".length());
  }

  private static byte[] instrument(String className, byte[] code) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor visitor =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor out = super.visitMethod(access, name, descriptor, signature, exceptions);
            return name.equals("<clinit>") ? out : new Sites(className + "." + name, out);
          }
        };
    new ClassReader(code).accept(visitor, 0);
    return writer.toByteArray();
  }

  /** Adds the calls of {@link #allocate} to one method. */
  private static final class Sites extends MethodVisitor {
    private final String method;
    private int count;

    Sites(String method, MethodVisitor out) {
      super(Opcodes.ASM9, out);
      this.method = method;
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      super.visitTypeInsn(opcode, type);
      addSiteIf(opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      super.visitIntInsn(opcode, operand);
      addSiteIf(opcode == Opcodes.NEWARRAY);
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      addSiteIf(true);
      super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      String callee = owner + "." + name;
      boolean ofDisk = DISK.matcher(callee).matches();
      addSiteIf(ofDisk || ALLOCATING.matcher(callee).matches());
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      // What a call has opened or locked cannot be given back by a caller that never gets it.
      addSiteIf(ofDisk && Type.getReturnType(descriptor).getSort() != Type.OBJECT);
    }

    private void addSiteIf(boolean allocates) {
      if (allocates) {
        super.visitLdcInsn(method + "#" + count++);
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(FaultyHeap.class),
            "allocate",
            "(Ljava/lang/String;)V",
            false);
      }
    }
  }
}
